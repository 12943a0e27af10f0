package rspemu

import (
	"fmt"
	"strings"
)

// DMAModel is how long transfers take. The zero model is ideal: 8 bytes a cycle with no set-up, and a row lands
// at once. In any other, data lands word by word.
type DMAModel struct {
	Name string
	// Setup is the cycles before a transfer moves anything. Burst is the bytes a cycle from then on, and Average
	// the most over the whole transfer, if it is not 0.
	Setup          int
	Burst, Average float64
	// FullLead is how many cycles before a transfer ends the one that waits leaves the queue, which clears FULL.
	FullLead int
}

// DMAModels returns ideal, and a console's bus when it is quiet and in a game, as others have measured it.
func DMAModels() []DMAModel {
	const setup, burst, inGame, fullLead = 27, 5.5, 2.2, 10
	return []DMAModel{
		{Name: "ideal"},
		{Name: "quiet", Setup: setup, Burst: burst, FullLead: fullLead},
		{Name: "busy", Setup: setup, Burst: burst, Average: inGame, FullLead: fullLead},
	}
}

// DMANames returns the names of DMAModels.
func DMANames() (names []string) {
	for _, model := range DMAModels() {
		names = append(names, model.Name)
	}
	return names
}

// ParseDMA returns one of DMAModels.
func ParseDMA(name string) (DMAModel, error) {
	for _, model := range DMAModels() {
		if model.Name == name {
			return model, nil
		}
	}
	return DMAModel{}, fmt.Errorf("there is no DMA model %q; there are %s", name, strings.Join(DMANames(), ", "))
}

func (d *DMAModel) isIdeal() bool { return d.Burst <= 0 }

// cyclesFor is how long a transfer takes to move a number of bytes.
func (d *DMAModel) cyclesFor(bytes int) int {
	atRate := func(bytesPerCycle float64) int {
		const justUnderOne = 1 - 1e-6 // rounds up, but not what only rounding has put above a whole number
		return int(float64(bytes)/bytesPerCycle + justUnderOne)
	}
	cycles := d.Setup + atRate(d.Burst)
	if d.Average > 0 {
		cycles = max(cycles, atRate(d.Average))
	}
	return cycles
}

// creditWords advances DMA word by word, for a model that is not ideal. Spare cycles go to the next transfer.
func (m *RSP) creditWords(cycles int) {
	d := &m.dma
	d.elapsed += cycles
	for d.busy != 0 {
		total := d.whole.bytes()
		for d.moved < total && m.DMA.cyclesFor(d.moved+dmaUnit) <= d.elapsed {
			m.moveWord()
		}
		duration := m.DMA.cyclesFor(total)
		if d.full != 0 && !d.hasNext && d.elapsed >= duration-m.DMA.FullLead {
			d.next = d.waiting
			d.hasNext = true
			d.full = 0
		}
		if d.moved < total {
			return
		}

		surplus := d.elapsed - duration
		d.finish()
		d.elapsed = surplus
	}
}

func (m *RSP) moveWord() {
	d := &m.dma
	t := &d.running
	m.copyBytes(dmaUnit)
	d.moved += dmaUnit
	t.length -= dmaUnit
	if d.moved%int(d.whole.length+dmaUnit) != 0 {
		return
	}
	t.length = d.whole.length
	t.nextRow()
}
