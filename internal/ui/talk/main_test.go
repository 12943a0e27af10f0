package talk

import (
	"os"
	"testing"

	"tesslab/gpu"
)

func TestMain(m *testing.M) { os.Exit(gpu.Main(m.Run)) }
