using Vbn.Formats.Images;

namespace Vbn.Tests;

/// <summary>Other programs write each kind of file and read it back, and every pixel must be as they read it.</summary>
public class OutsideReaderTests : ImageSandbox
{
    [Fact]
    public void CompressedFitsIsReadAsCfitsioAndAstropyReadIt()
    {
        TestData.Program("fpack");
        RunPython("wcslint", """
            import subprocess
            from astropy.io import fits

            sky = random.normal(100, 9, (90, 131))
            holed = sky.copy()
            holed[3, 4:9], holed[5, 6], holed[7] = numpy.nan, 0, 42
            wild = random.integers(-2**31, 2**31, sky.shape)
            cases = [(sky.astype(kind), options) for kind in ('u1', 'i2', 'u2', 'i4') for options in ('-r', '-g2 -t 50,40')]
            cases += [(wild.astype(kind), '-r') for kind in ('u1', 'i2', 'u2', 'i4', 'u4')]
            cases += [(holed.astype(kind), options) for kind in ('f4', 'f8')
                      for options in ('-r', '-r -w', '-qz 4', '-q0 4', '-q9999 4', '-g1', '-g2', '-g1 -q 0', '-g2 -q 0')]
            cases += [(sky.astype('f4'), '-t 30,20')]
            cases += [(numpy.stack([sky.astype('i2') * 3, 0 * sky, 0 * sky]).astype('i2'), '-r -t 64,64,2')]
            for number, (pixels, options) in enumerate(cases):
                fits.writeto(f'{number}.fits', pixels)
                subprocess.run(f'fpack {options} -D -Y {number}.fits && funpack {number}.fits.fz', shell=True, check=True)
                unpacked = fits.getdata(f'{number}.fits')
                expect(f'{number}.fits.fz', unpacked.mean(axis=0) if unpacked.ndim == 3 else unpacked)
            for method in ('RICE_1', 'GZIP_1', 'GZIP_2'):
                fits.CompImageHDU(sky.astype('f4'), compression_type=method, quantize_method=1).writeto(f'{method}.fits.gz')
                expect(f'{method}.fits.gz', fits.getdata(f'{method}.fits.gz'))
            """);
        AssertAllAreAsExpected(36);
    }

    [Fact]
    public void TiffVicarAndPds3AreReadAsGdalReadsThem()
    {
        RunPython("gdal_calc.py", """
            from osgeo import gdal, gdal_array

            gdal.UseExceptions()
            def write(name: str, driver: str, pixels: numpy.ndarray, options: str = '') -> None:
                gdal.GetDriverByName(driver).CreateCopy(name, gdal_array.OpenArray(pixels), options=options.split())
                expect(name, gdal_array.LoadFile(name).reshape(-1, 37, 45)[0])

            layouts = ['BIGTIFF=YES ENDIANNESS=BIG', 'COMPRESS=LZW BLOCKYSIZE=5', 'COMPRESS=PACKBITS ENDIANNESS=BIG',
                       'COMPRESS=DEFLATE TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=32 BIGTIFF=YES', 'COMPRESS=LZW PREDICTOR=2 TILED=YES',
                       'COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG']
            for kind in ('u1', 'u2', 'i2', 'u4', 'i4', 'f4', 'f8'):
                pixels = (random.normal(0, 1e3, (37, 45)) if kind[0] == 'f' else random.integers(0, 2**32, (37, 45))).astype(kind)
                for number, options in enumerate(layouts + ['COMPRESS=LZW PREDICTOR=3'] * (kind[0] == 'f')):
                    write(f'{kind}-{number}.tif', 'GTiff', pixels, options)
                if kind[0] != 'u' or kind == 'u1':
                    write(f'{kind}.vic', 'VICAR', pixels)

            for kind in ('f4', 'f8'):
                write(f'vax-{kind}.vic', 'VICAR', random.normal(0, 1e3, (37, 45)).astype(kind))
                with open(f'vax-{kind}.vic', 'r+b') as file:
                    content = file.read().replace(b"REALFMT='RIEEE'", b"REALFMT='VAX'  ")
                    start = int(content[8:].split()[0])
                    file.seek(0)
                    file.write(content[:start] + random.integers(0x3000, 0x5000, (len(content) - start) // 2).astype('<u2').tobytes())
                expect(f'vax-{kind}.vic', gdal_array.LoadFile(f'vax-{kind}.vic'))

            grey = random.integers(0, 4096, (37, 45)).astype('u2')
            write('packed.tif', 'GTiff', grey, 'NBITS=12 COMPRESS=LZW')
            write('half.tif', 'GTiff', grey.astype('f4'), 'NBITS=16')
            write('mask.tif', 'GTiff', (grey % 2).astype('u1'), 'NBITS=1')
            for scheme in ('RLE', 'FAX3', 'FAX4'):
                write(f'{scheme}.tif', 'GTiff', (grey % 2).astype('u1'), f'NBITS=1 COMPRESS=CCITT{scheme} PHOTOMETRIC=MINISWHITE')
                expect(f'{scheme}.tif', 1 - grey % 2)
            write('alpha.tif', 'GTiff', numpy.stack([grey, grey // 2]), 'ALPHA=YES COMPRESS=LZW PREDICTOR=2')
            write('planes.tif', 'GTiff', numpy.stack([grey] * 3), 'PHOTOMETRIC=RGB INTERLEAVE=BAND COMPRESS=DEFLATE')

            # JPEG decoders may differ by a count, though not on flat squares.
            squares = numpy.kron(grey // 16, numpy.ones((16, 16)))[:37, :45].astype('u1')
            write('jpeg.tif', 'GTiff', squares, 'COMPRESS=JPEG JPEG_QUALITY=100 TILED=YES')
            write('ycbcr.tif', 'GTiff', numpy.stack([squares] * 3), 'COMPRESS=JPEG JPEG_QUALITY=100 PHOTOMETRIC=YCBCR BLOCKYSIZE=16')
            write('overviews.tif', 'COG', grey, 'BLOCKSIZE=128 OVERVIEW_COUNT=1')
            write('alpha.png', 'PNG', numpy.stack([grey * 16, grey]))

            for name, kind in (('MSB_INTEGER', '>i2'), ('LSB_UNSIGNED_INTEGER', '<u2'), ('PC_REAL', '<f4')):
                numpy.pad(grey, ((1, 0), (2, 0))).astype(kind).tofile(f'{name}.IMG')
                size = int(kind[2])
                with open(f'{name}.LBL', 'w') as label:
                    label.write(f'PDS_VERSION_ID = PDS3\nRECORD_TYPE = FIXED_LENGTH\nRECORD_BYTES = {47 * size}\n'
                                f'^IMAGE = ("{name}.IMG", 2)\nOBJECT = IMAGE\nLINES = 37\nLINE_SAMPLES = 45\nSAMPLE_TYPE = {name}\n'
                                f'SAMPLE_BITS = {8 * size}\nLINE_PREFIX_BYTES = {2 * size}\nEND_OBJECT = IMAGE\nEND\n')
                expect(f'{name}.IMG', gdal_array.LoadFile(f'{name}.LBL'))
            """);
        AssertAllAreAsExpected(66);
    }

    [Fact]
    public void CassinisFramesAreReadAsGdalReadsThem()
    {
        RunPython("gdal_calc.py", $$"""
            from osgeo import gdal_array

            for name in ('N1350122987_2.IMG', 'N1511803932_1.IMG'):
                os.symlink('{{Path.GetFullPath(TestData.External("real/flight/cassini"))}}/' + name, name)
                expect(name, gdal_array.LoadFile(name))
            """);
        AssertAllAreAsExpected(2);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(255)]
    [InlineData(65_535)]
    public void NetpbmsFilesAreReadAsItPrintsThem(int maxValue)
    {
        TestData.Program("pgmnoise");
        string plain = TestData.Output("sh", "-ec", $"""
            cd '{At("")}'
            pgmnoise -randomseed 1 -maxval {maxValue} {Width} {Height} > a.pgm
            ppmtoppm < a.pgm > a.ppm
            pnmtopng -force -interlace a.pgm > a.png
            pnmtotiff -lzw a.pgm > a.tif
            pnmtoplainpnm a.pgm | tee plain.pgm
            """);
        double[] expected = [.. plain.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Skip(4).Select(double.Parse)];
        Assert.All(["a.pgm", "a.ppm", "a.png", "a.tif", "plain.pgm"], name => AssertValues(expected, ImageReader.Read(At(name))));
    }

    /// <param name="installedScript">One that comes with the library, and so names the interpreter that sees it.</param>
    private void RunPython(string installedScript, string script)
    {
        string python = File.ReadLines(TestData.Program(installedScript)).First()[2..].Trim();
        TestData.Output(python, "-c", $$"""
            import os
            import numpy

            os.chdir('{{At("")}}')
            random = numpy.random.default_rng(1)
            def expect(name: str, pixels: numpy.ndarray) -> None:
                pixels.astype('f4').tofile(f'{name}.expected')

            {{script}}
            """);
    }
}
