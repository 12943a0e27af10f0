package figure

import (
	"image"
	"os"
	"strings"
	"testing"

	"tesslab/gpu"
	"tesslab/internal/budget"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/scenes"
)

func TestMain(m *testing.M) { os.Exit(gpu.Main(m.Run)) }

func TestTheChartRingsItsAnswerInTheMethodsColour(t *testing.T) {
	longtest.Skip(t)
	var l lab.Lab
	defer l.Close()
	scene := must.Get(scenes.Load("torus", scenes.Options{}))
	settings := lab.DefaultView(scene, image.Pt(200, 150))
	for costName, limits := range map[string]budget.Limits{
		"triangles":         {MaxError: 1},
		"kilobytes, packed": {MaxError: 1, Least: budget.Bytes},
	} {
		sweep := must.Get(budget.Run(t.Context(), &l, scene, settings, limits, budget.Observer{}))
		chart := BudgetChart(sweep, scene.Name)
		winner, second := sweep.Answer, sweep.RunnerUp()
		ringed := chart.Series[chart.Answer.Series]
		isTheWinner := ringed.Name == winner.Family && chart.Answer.Point.Error == winner.ErrorPx
		hasItsColour := ringed.Colour == MethodColour(winner.Parsed)
		isNamed := strings.Contains(chart.Title, winner.Method)
		if chart.CostName != costName || !isNamed || !isTheWinner || !hasItsColour {
			t.Errorf("%q rings %+v of %s, by %s", chart.Title, chart.Answer, ringed.Name, chart.CostName)
		}
		if second.Family == winner.Family || limits.Least.Of(second) < limits.Least.Of(winner) {
			t.Errorf("%+v comes second to %+v", second, winner)
		}
	}
}

func TestEveryMethodHasAStyle(t *testing.T) {
	for _, name := range lab.MethodNames() {
		if methodStyles[name].title == "" {
			t.Errorf("%s has none", name)
		}
	}
}
