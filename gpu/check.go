package gpu

import (
	"fmt"

	"tesslab/geom"
)

func (c *Context) checkSize(view geom.View) error {
	if min(view.Width, view.Height) < 1 || max(view.Width, view.Height) > c.driver.MaxImageSize {
		return fmt.Errorf("a picture cannot be %d×%d: %s allows 1 to %d a side",
			view.Width, view.Height, c.driver.Renderer, c.driver.MaxImageSize)
	}
	return nil
}
