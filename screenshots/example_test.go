package screenshots_test

import (
	"fmt"
	"log"
	"regexp"

	"tesslab/screenshots"
)

func Example() {
	suite, err := screenshots.Run(".", screenshots.Options{Filter: regexp.MustCompile("^pn-")})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range suite.Cases {
		fmt.Println(c.Name, c.Status)
	}
	// Output: pn-cracks passed
}
