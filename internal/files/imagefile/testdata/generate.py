"""Writes the samples here with independent encoders: GDAL, OpenImageIO, ImageMagick and cwebp.

Run it in this folder. The tests need only its output, and know the patterns below.
"""

import os
import subprocess

import numpy as np
from osgeo import gdal


def tiff(name, bands, kind, options="", no_data=None):
    count, height, width = bands.shape
    memory = gdal.GetDriverByName("MEM").Create("", width, height, count, gdal.GetDataTypeByName(kind))
    for index, values in enumerate(bands):
        band = memory.GetRasterBand(index + 1)
        band.WriteArray(values)
        if no_data is not None:
            band.SetNoDataValue(no_data)
    gdal.GetDriverByName("GTiff").CreateCopy(name, memory, options=options.split())


def run(command):
    subprocess.run(command.split(), check=True)


channel, y, x = np.mgrid[:3, :35, :21]
colour = (x // 3 * 5 + y // 2 + 7 * channel) % 64
grey = colour[:1]
holed = np.where((x[:1] == 2) & (y[:1] == 1), -9999, grey - 20)
tiles = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"

tiff("float32.tif", grey / 64, "Float32", f"COMPRESS=DEFLATE PREDICTOR=3 {tiles}")
tiff("float16_rgb.tif", colour / 64, "Float32", "NBITS=16 COMPRESS=LZW PREDICTOR=3 PHOTOMETRIC=RGB")
tiff("float64_big.tif", grey / 64, "Float64", "BIGTIFF=YES ENDIANNESS=BIG COMPRESS=DEFLATE BLOCKYSIZE=8")
tiff("int16_holed.tif", holed, "Int16", "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG", no_data=-9999)
tiff("uint32.tif", grey * 0x01010101, "UInt32", "COMPRESS=PACKBITS")
tiff("uint8_planar.tif", colour, "Byte", f"COMPRESS=LZW PREDICTOR=2 INTERLEAVE=BAND {tiles}")
tiff("uint16_marked.tif", grey * 257, "UInt16", "COMPRESS=DEFLATE", no_data=257)

for compression in "none", "rle", "zips", "zip", "piz":
    run(f"oiiotool float32.tif --origin -3+7 --scanline -d half --compression {compression} --nosoftwareattrib"
        f" -o half_{compression}.exr")
run("oiiotool float16_rgb.tif -d float --compression zip --nosoftwareattrib -o float_rgb.exr")

# Over 16,384 distinct words in a chunk make PIZ take its other transform.
tiff("scratch.tif", np.arange(32 * 601).reshape(1, 32, 601), "UInt32")
run("oiiotool scratch.tif -d uint32 --compression piz --nosoftwareattrib -o count_piz.exr")

tiff("scratch.tif", grey, "Byte")
run("convert -quiet scratch.tif -compress RLE grey.tga")
run("convert -quiet scratch.tif -depth 16 grey.pgm")
run("gdal_translate -q --config GDAL_PAM_ENABLED NO scratch.tif grey.bmp")
run("convert -quiet grey.bmp -compress RLE runs.bmp")
run("cwebp -quiet -q 100 grey.pgm -o lossy.webp")
run("convert -quiet uint8_planar.tif -compress RLE colour.tga")
run("convert -quiet uint8_planar.tif -define webp:lossless=true colour.webp")
run("convert -size 2x2 gradient: -depth 8 -strip -orient BottomLeft -compress none upside_down.tif")
os.remove("scratch.tif")
