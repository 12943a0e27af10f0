package lab

import (
	"context"
	"image"

	"golang.org/x/image/draw"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/n64"
)

// consoleShot returns the camera and options that decide which triangles the drawing microcode makes.
func consoleShot(m *model, method Method, view geom.View) n64.Shot {
	return n64.Shot{
		View:      gpu.ConsoleView(view, n64.LargestFrame),
		LOD:       method.Number("lod"),
		InsideOut: m.outwards() < 0,
		BothSides: method.Value("sides") == "both",
	}
}

// litShot is consoleShot, with the result's light and materials.
func (r *Result) litShot(m *model, view geom.View) n64.Shot {
	shot := consoleShot(m, r.Method, view)
	onGL := r.Settings.shot(r.Scene.Light)
	shot.Light = onGL.Light
	shot.Ambient = onGL.Ambient
	shot.Background = onGL.Background
	if appearance := r.Scene.LookOf(m.original); appearance != nil && r.Settings.Show == gpu.ShowMaterial {
		shot.Coats = m.patchMaterials(appearance.Library())
		shot.Textures = appearance.Library().Textures
	}
	return shot
}

// whyNoRDP names the setting that the RDP cannot draw, or returns "" if there is none.
func (settings *ViewSettings) whyNoRDP(method Method) string {
	switch {
	case settings.Wireframe:
		return "a wireframe"
	case settings.Show != gpu.ShowLit && settings.Show != gpu.ShowMaterial:
		return "the " + Shows[settings.Show] + " view"
	case settings.LOD != nil && method.Number("lod") > 0:
		return "frozen levels"
	}
	return ""
}

// runRDP draws the result on the emulated RDP, if its method has look=rdp.
func (r *Result) runRDP(plan *drawPlan) (err error) {
	if r.Method.Value("look") != "rdp" {
		return nil
	}
	if reason := r.Settings.whyNoRDP(r.Method); reason != "" {
		r.Warnings = append(r.Warnings, "the RDP cannot draw "+reason+", so GL draws it with look=console")
		return nil
	}
	r.RDP, err = r.N64.Picture(r.litShot(plan.model, r.Settings.View))
	if err != nil {
		return err
	}
	r.Warnings = append(r.Warnings, r.RDP.Warnings...)
	return nil
}

// shot converts the result's view settings and light to a gpu.Shot.
func (r *Result) shot() gpu.Shot {
	shot := r.Settings.shot(r.Scene.Light)
	if r.RDP != nil {
		shot.Pixels = r.RDP.Image
	} else if r.N64 != nil {
		shot.Console = r.Method.Value("look") != "clean"
	}
	return shot
}

// rdpPicture enlarges the RDP's picture to the view's size. It uses no GL, so it is the same on every machine.
func (r *Result) rdpPicture() gpu.Picture {
	large := image.NewRGBA(image.Rect(0, 0, r.Settings.View.Width, r.Settings.View.Height))
	draw.NearestNeighbor.Scale(large, large.Rect, r.RDP.Image, r.RDP.Image.Rect, draw.Src, nil)
	return gpu.Picture{Image: large, Triangles: r.N64.Tessellation.Triangles()}
}

// Turntable returns the shots of one turn around the model, at 320×240, from the scene's camera on.
func (r *Result) Turntable(ctx context.Context) ([]n64.Shot, error) {
	const frames, width, height = 120, 320, 240
	plan, err := r.plan(ctx)
	if err != nil {
		return nil, err
	}
	shots := make([]n64.Shot, frames)
	for i := range shots {
		camera := r.Scene.Camera
		camera.Yaw += 360 * float64(i) / frames
		shots[i] = r.litShot(plan.model, camera.View(r.Scene.Model.Bounds, r.Scene.Up, width, height))
	}
	return shots, nil
}
