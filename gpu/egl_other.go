//go:build !linux

package gpu

import "errors"

func openEGL() (*binding, error) { return nil, errors.ErrUnsupported }
