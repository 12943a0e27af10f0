package lab

import (
	"context"
	"image"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/scenes"
)

// truthPicture is the true surface, as it was last drawn.
type truthPicture struct {
	scene    *scenes.Scene
	settings pictureKey
	image    *image.RGBA
}

// pictureKey is what a plain picture depends on, besides its scene's model.
type pictureKey struct {
	view    geom.View
	show    gpu.Show
	light   scenes.Light
	isDraft bool
}

// plain returns the settings without the overlays and the debugging views, which show the method and not the model.
func (settings ViewSettings) plain() (plain ViewSettings, isSame bool) {
	plain = ViewSettings{View: settings.View, LOD: settings.LOD, Draft: settings.Draft}
	if settings.Show == gpu.ShowMaterial {
		plain.Show = gpu.ShowMaterial
	}
	return plain, plain.Show == settings.Show && !settings.Wireframe && settings.Lines == nil
}

// FLIP judges how a result that has been drawn looks: it is the mean FLIP against a picture of the true surface, over
// the pixels that either covers. It is nil if there is no truth.
func (r *Result) FLIP(ctx context.Context) (*float64, error) {
	plan, err := r.plan(ctx)
	if err != nil || !plan.measurable() || r.ErrorReference.Against == OwnLimit {
		return nil, err
	}
	settings, isSame := r.Settings.plain()
	shown := r
	if !isSame {
		shown, err = r.lab.Run(ctx, r.Scene, r.Method, settings)
		if err != nil {
			return nil, err
		}
	}
	truth, err := r.lab.pictureOfTruth(ctx, shown)
	if err != nil {
		return nil, err
	}
	pair, err := compare.NewPair(truth, shown.Image)
	if err != nil {
		return nil, err
	}
	return new(meanWhereCovered(pair.FLIP(compare.DefaultPPD), truth, shown.Image)), nil
}

// pictureOfTruth draws the true surface as another result was drawn. It keeps the latest picture.
func (l *Lab) pictureOfTruth(ctx context.Context, like *Result) (*image.RGBA, error) {
	settings := like.Settings
	key := pictureKey{view: settings.View, show: settings.Show, light: like.Scene.Light, isDraft: settings.Draft}
	if l.truth.scene == like.Scene && l.truth.settings == key {
		return l.truth.image, nil
	}
	if !like.Method.IsTheTruth() {
		exact, _ := ParseMethod("exact")
		drawn, err := l.Run(ctx, like.Scene, exact, settings)
		if err != nil {
			return nil, err
		}
		like = drawn
	}
	l.truth = truthPicture{scene: like.Scene, settings: key, image: like.Image}
	return like.Image, nil
}

func meanWhereCovered(field *compare.Field, a, b *image.RGBA) float64 {
	var sum, count float64
	for i, value := range field.Values {
		x, y := i%field.Width, i/field.Width
		if !canvas.IsBackground(a, x, y) || !canvas.IsBackground(b, x, y) {
			sum += float64(value)
			count++
		}
	}
	return sum / max(count, 1)
}

// Place is where a point of the model lies in a picture.
type Place struct {
	image.Point
	IsHidden bool // Something nearer covers it.
}

// PlaceOfWorst finds the worst point of an error in the picture. It returns nil if none is in view.
func (r *Result) PlaceOfWorst(ctx context.Context, measured *compare.SurfaceError) (*Place, error) {
	view, worst := &r.Settings.View, r3.Vec{X: measured.At[0], Y: measured.At[1], Z: measured.At[2]}
	if measured.MaxPx == 0 || view.PixelsPerUnit(worst) == 0 {
		return nil, nil
	}
	x, y, depth := view.Project(worst)
	place := &Place{Point: image.Pt(min(int(x), view.Width-1), min(int(y), view.Height-1))}
	seen, covered, err := r.PointAt(ctx, place.X, place.Y)

	// The point may be the truth's, a little under the surface, and the surface may slope within the pixel.
	const slopePixels, errors = 8, 3
	place.IsHidden = covered && (depth-view.Depth(seen))*view.PixelsPerUnit(worst) > slopePixels+errors*measured.MaxPx
	return place, err
}
