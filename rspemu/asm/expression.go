package asm

import (
	"fmt"
	"regexp"
	"strconv"
)

var tokenPattern = regexp.MustCompile(`\w+|<<|>>|[<>=!]=|&&|\|\||\S`)

const lowestPrecedence = 1

// operators have C's precedence.
var operators = map[string]struct {
	precedence int
	apply      func(a, b int64) int64
}{
	"||": {1, func(a, b int64) int64 { return truth(a != 0 || b != 0) }},
	"&&": {2, func(a, b int64) int64 { return truth(a != 0 && b != 0) }},
	"|":  {3, func(a, b int64) int64 { return a | b }},
	"^":  {4, func(a, b int64) int64 { return a ^ b }},
	"&":  {5, func(a, b int64) int64 { return a & b }},
	"==": {6, func(a, b int64) int64 { return truth(a == b) }},
	"!=": {6, func(a, b int64) int64 { return truth(a != b) }},
	"<":  {7, func(a, b int64) int64 { return truth(a < b) }},
	"<=": {7, func(a, b int64) int64 { return truth(a <= b) }},
	">":  {7, func(a, b int64) int64 { return truth(a > b) }},
	">=": {7, func(a, b int64) int64 { return truth(a >= b) }},
	"<<": {8, func(a, b int64) int64 { return a << b }},
	">>": {8, func(a, b int64) int64 { return a >> b }},
	"+":  {9, func(a, b int64) int64 { return a + b }},
	"-":  {9, func(a, b int64) int64 { return a - b }},
	"*":  {10, func(a, b int64) int64 { return a * b }},
	"/":  {10, func(a, b int64) int64 { return a / b }},
	"%":  {10, func(a, b int64) int64 { return a % b }},
}

// expression parses and evaluates one constant expression, by precedence climbing.
type expression struct {
	*pass
	text   string
	tokens []string
}

func (p *pass) value(text string) int64 {
	e := expression{pass: p, text: text, tokens: tokenPattern.FindAllString(text, -1)}
	value := e.binary(lowestPrecedence)
	if len(e.tokens) > 0 {
		e.malformed()
	}
	return value
}

// number is a value that must lie in a range. If it does not, the range's start stands in.
func (p *pass) number(text string, low, high int64, what string) int64 {
	value := p.value(text)
	if value < low || value > high {
		p.fail(fmt.Errorf("%s must be from %d to %d, and %s is %d", what, low, high, text, value))
		return low
	}
	return value
}

func (e *expression) malformed() { e.fail(fmt.Errorf("%q is not an expression", e.text)) }

func (e *expression) next() (token string) {
	if len(e.tokens) > 0 {
		token, e.tokens = e.tokens[0], e.tokens[1:]
	}
	return token
}

func (e *expression) binary(weakest int) int64 {
	left := e.unary()
	for len(e.tokens) > 0 && operators[e.tokens[0]].precedence >= weakest {
		operator := e.next()
		right := e.binary(operators[operator].precedence + 1)
		left = e.apply(operator, left, right)
	}
	return left
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func (e *expression) apply(operator string, a, b int64) int64 {
	switch {
	case b == 0 && (operator == "/" || operator == "%"):
		e.fail(fmt.Errorf("%q divides by zero", e.text))
	case (b < 0 || b > 63) && (operator == "<<" || operator == ">>"):
		e.fail(fmt.Errorf("%q shifts by %d, which is not from 0 to 63", e.text, b))
	default:
		return operators[operator].apply(a, b)
	}
	return 0
}

func (e *expression) unary() int64 {
	token := e.next()
	switch token {
	case "-":
		return -e.unary()
	case "+":
		return e.unary()
	case "~":
		return ^e.unary()
	case "!":
		return truth(e.unary() == 0)
	case ".":
		return int64(e.here())
	case "defined":
		if _, isASymbol := e.earlier[token]; !isASymbol {
			return e.isDefined()
		}
	case "(":
		value := e.binary(lowestPrecedence)
		if e.next() != ")" {
			e.malformed()
		}
		return value
	}
	return e.symbolOrNumber(token)
}

// isDefined reads "(NAME)", of a symbol that must come earlier in the source.
func (e *expression) isDefined() int64 {
	opening, name, closing := e.next(), e.next(), e.next()
	if opening != "(" || !namePattern.MatchString(name) || closing != ")" {
		e.malformed()
	}
	_, known := e.Symbols[name]
	return truth(known)
}

func (e *expression) symbolOrNumber(token string) int64 {
	if value, known := e.Symbols[token]; known {
		return value
	}
	if value, known := e.earlier[token]; known {
		return value
	}
	value, err := strconv.ParseInt(token, 0, 64)
	if namePattern.MatchString(token) {
		e.fail(fmt.Errorf("%s is not defined", token))
	} else if err != nil {
		e.malformed()
	}
	return value
}
