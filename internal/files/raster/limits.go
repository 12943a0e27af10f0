package raster

import "fmt"

// Limits on a picture.
const (
	MaxSide     = 16384
	MaxPixels   = 1 << 27
	MaxChannels = 64
)

const (
	maxPixelsPerByte = 10_000 // a bit a pixel, deflated as far as that goes
	maxUnpackedBytes = 4 << 30
	maxExpansion     = 4096 // more than Deflate, LZW or PIZ can reach
)

// CheckSize refuses a picture that is beyond the limits, or that its file is too short to hold.
func CheckSize(width, height, fileBytes int) error {
	pixels := width * height
	if min(width, height) < 1 || max(width, height) > MaxSide || pixels > MaxPixels {
		return fmt.Errorf("it is %d×%d, and the limits are %d a side and %d million pixels",
			width, height, MaxSide, MaxPixels/1_000_000)
	}
	if pixels > maxPixelsPerByte*fileBytes {
		return fmt.Errorf("it says that it is %d×%d, far more than its %d bytes can hold", width, height, fileBytes)
	}
	return nil
}

// CheckUnpacked bounds the work of decompression, which channels and padding can make far more than the pixels.
func CheckUnpacked(unpackedBytes, fileBytes int) error {
	if unpackedBytes > maxUnpackedBytes {
		return fmt.Errorf("it unpacks to %d bytes, and the limit is %d GB: keep only the channel of heights",
			unpackedBytes, maxUnpackedBytes>>30)
	}
	if unpackedBytes > maxExpansion*fileBytes {
		return fmt.Errorf("it says that it unpacks to %d bytes, far more than its %d can hold",
			unpackedBytes, fileBytes)
	}
	return nil
}
