package viewer

import (
	"slices"

	"tesslab/internal/ui/worker"
)

// prefetcherCount allows for the next slide and the previous one. A prefetcher is a hidden stage that draws a slide
// before it is shown. Each has its own worker, because a lab caches one model and a GL context its own programs.
const prefetcherCount = 2

// UpcomingSlide is a slide that may be shown soon, and how to draw its first frame.
type UpcomingSlide struct {
	Slide *Slide
	Draw  func(*Stage, *Page)
}

// Prefetch makes the first pictures of some slides in the background, so that ShowSlide has them at once.
// The likeliest come first. An offscreen stage does nothing.
func (s *Stage) Prefetch(slides ...UpcomingSlide) {
	slides = slides[:min(len(slides), len(s.prefetchers))]
	isSpare := func(prefetcher *Stage) bool {
		return !slices.ContainsFunc(slides, func(u UpcomingSlide) bool { return u.Slide == prefetcher.slide })
	}
	for _, upcoming := range slides {
		prefetcher := s.prefetcherOf(upcoming.Slide)
		if prefetcher == nil {
			prefetcher = s.prefetchers[slices.IndexFunc(s.prefetchers, isSpare)]
		}
		prefetcher.ShowSlide(upcoming.Slide)
		prefetcher.beginFrame(s.Size())
		upcoming.Draw(prefetcher, prefetcher.newPage())
		prefetcher.ask(worker.Measured)
	}
}

func (s *Stage) prefetcherOf(slide *Slide) *Stage {
	if i := slices.IndexFunc(s.prefetchers, func(p *Stage) bool { return p.slide == slide }); i >= 0 {
		return s.prefetchers[i]
	}
	return nil
}

// swapPictures exchanges two stages' slides and workers, and all that those have made.
func (s *Stage) swapPictures(prefetcher *Stage) {
	s.slide, prefetcher.slide = prefetcher.slide, s.slide
	s.pictures, prefetcher.pictures = prefetcher.pictures, s.pictures
	s.pictures.stage = s
	prefetcher.pictures.stage = prefetcher

	// Nobody saw a prefetcher's failure, so that work is asked for again.
	if prefetcher.problem != "" {
		s.pictures.asked = nil
	}
}
