using Vbn.Formats.Images;
using Vbn.Formats.Images.Samples;

namespace Vbn.Tests;

public class GzipImageTests : ImageSandbox
{
    private static readonly byte[] Fits = FitsFile.Unit($"SIMPLE=T|BITPIX=16|{FitsFile.Axes}", Encode(ValuesOf("i2"), "i2", true));

    [Fact]
    public void AGzippedImageIsReadEvenInSeveralMembers()
    {
        AssertValues(ValuesOf("i2"), Read(Gzipped(Fits)));
        AssertValues(ValuesOf("i2"), Read([.. Gzipped(Fits[..3000]), .. Gzipped(Fits[3000..])]));
    }

    [Fact]
    public void AWrongChecksumOrAMissingEndIsRefused()
    {
        byte[] packed = Gzipped(Fits);
        Assert.Contains("ends before its data does", Refusal(packed[..^300]));
        packed[^6] ^= 1;
        Assert.Contains("gzip stream is corrupt", Refusal(packed));
    }

    [Fact]
    public void ABombIsRefusedWithoutFillingTheMemory()
    {
        // The table before the image claims 100 GB, and 2.1 GB of it are there.
        byte[] zeros = Gzipped(new byte[10_000_000]);
        byte[] table = FitsFile.Unit("XTENSION='TABLE'|BITPIX=8|NAXIS=1|NAXIS1=100000000000");
        string path = Save("bomb.fits.gz", Gzipped([.. FitsFile.Unit(FitsFile.EmptyPrimary), .. table]));
        for (int member = 0; member < 210; member++)
        {
            File.AppendAllBytes(path, zeros);
        }

        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("unpacks to more than 2000 MB", Assert.Throws<InputException>(() => ImageReader.Read(path)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, 0, 5_000_000);
    }

    [Fact]
    public void GoingBackAgainAndAgainIsLimited()
    {
        using var stream = new SeekableGzipStream(new MemoryStream(Gzipped(new byte[1000])), maxBytes: 1000);
        Assert.Contains("gunzip", Assert.Throws<InputException>(() =>
        {
            for (int position = 999; position > 990; position--)
            {
                stream.Position = position;
                stream.ReadByte();
            }
        }).Message);
    }

    [Fact]
    public void TheHeaderIsReadWithoutThePixels() =>
        Assert.Equal(Width, ImageReader.ReadMetadata(Save("a.gz", Gzipped(Fits)[..^300])).Width);

    [Fact]
    public void ADamagedFileIsReadOrRefused() => AssertSurvivesDamage([.. Gzipped(Fits), .. new byte[1000]]);
}
