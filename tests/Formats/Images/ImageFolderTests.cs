using Vbn.Api.Sets;

namespace Vbn.Tests;

public class ImageFolderTests : ImageSandbox
{
    [Fact]
    public void EveryEntryIsAnImageALabelOfOneOrSkippedWithAReason()
    {
        byte[] fits = FitsFile.Unit($"SIMPLE=T|BITPIX=8|{FitsFile.Axes}", new byte[Width * Height]);
        byte[] bare = ArchiveImageTests.Lines(new byte[2 * Width * Height]);
        Save("a.FITS.gz", Gzipped(fits));
        Save("b.fits.fz", fits);
        Save("broken.png", [1, 2, 3]);
        Save("c.0001", fits);
        Save("d.dat", bare);
        Save("d.LBL", ArchiveImageTests.Pds3LabelOf("\"D.DAT\""));
        Save("e.lbl", ArchiveImageTests.Pds3LabelOf("\"other.img\""));
        Save("other.img", bare);
        Save("._a.png", [0]);
        Save("f.CR2", [0]);
        Save("g.wcs", FitsFile.Unit(FitsFile.EmptyPrimary));
        Write("notes.txt", "Clear sky.");
        Write("night2/h.png", "");

        var found = ImagePaths.Find([At("")]);
        Assert.Equal(["a.FITS.gz", "b.fits.fz", "broken.png", "c.0001", "d.dat", "e.lbl"], found.Images.Select(Path.GetFileName));
        Assert.Collection(
            found.Warnings(),
            line => Assert.EndsWith("._a.png: hidden.", line),
            line => Assert.Contains("f.CR2: this is a camera maker's own raw format", line),
            line => Assert.Contains("g.wcs: the FITS file holds no image", line),
            line => Assert.Contains("night2: a folder", line),
            line => Assert.EndsWith("notes.txt: not an image.", line));
    }

    [Fact]
    public void AFolderOfUnreadableImagesSaysWhatToDoWithThem()
    {
        Save("a.nef", [0]);
        Assert.Contains("a.nef: this is a camera maker's", Assert.Throws<InputException>(() => ImagePaths.Find([At("")])).Message);
    }
}
