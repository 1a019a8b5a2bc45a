using System.Text;

namespace Vbn.Tests;

public class TiledFitsTests : ImageSandbox
{
    [Theory]
    [InlineData("u1", 3, 7)]
    [InlineData("i2", 4, 15)]
    [InlineData("i4", 5, 26)]
    public void RiceBlocksOfEveryKindAreRead(string type, int selectorBits, int uncodedSelector)
    {
        // Each row is a flat block, a quiet one and a wild one.
        double[] wild = ValuesOf(type);
        double[] values = [.. wild.Select((value, at) => (at % Width / 8) switch { 0 => 100, 1 => 100 + value % 13, _ => value })];
        int bytes = type[1] - '0';
        byte[] file = Table(
            $"ZBITPIX={8 * bytes}|ZCMPTYPE='RICE_1'|ZNAME1='BYTEPIX'|ZVAL1={bytes}|ZNAME2='BLOCKSIZE'|ZVAL2=8",
            values.Chunk(Width).Select(row => Rice(row, 8 * bytes, selectorBits, uncodedSelector)));
        AssertValues(values, Read(file));
    }

    [Theory]
    [InlineData("GZIP_1", "i2", "ZBITPIX=16|BZERO=32768", 32_768)]
    [InlineData("GZIP_2", "i4", "ZBITPIX=32", 0)]
    [InlineData("GZIP_2", "f4", "ZBITPIX=-32", 0)]
    [InlineData("GZIP_1", "f8", "ZBITPIX=-64|ZQUANTIZ='NONE'", 0)]
    public void GzippedTilesAreReadAndThoseAtTheEdgesAreSmaller(string method, string type, string cards, double zero)
    {
        double[] values = ValuesOf(type);
        int size = type[1] - '0';
        IEnumerable<byte[]> tiles = values.Index()
            .GroupBy(pixel => (pixel.Index / Width / 7, pixel.Index % Width / 8), pixel => pixel.Item)
            .Select(tile => Encode(tile, type, isBigEndian: true))
            .Select(bytes => method == "GZIP_1" ? bytes : BytePlanesOf(bytes, size));
        byte[] file = Table($"{cards}|ZCMPTYPE='{method}'|ZTILE1=8|ZTILE2=7", tiles.Select(Gzipped));
        AssertValues(values.Select(value => value + zero), Read(file));
    }

    [Fact]
    public void QuantisedFloatsLoseTheirDitherAndKeepTheirZerosAndBlanks()
    {
        Frame frame = Read(Quantised("ZQUANTIZ='SUBTRACTIVE_DITHER_2'|ZDITHER0=1")).Frame;

        // Park and Miller's sequence begins 0.0000078, 0.1315378, 0.7556053, 0.4586501. The first tile starts at its first number.
        Assert.Equal(10 + 2 * (7 - 0.0000078 + 0.5), frame.Value(0, 0), 1e-5);
        Assert.Equal(0, frame.Value(1, 0));
        Assert.Equal(double.NaN, frame.Value(2, 0));
        Assert.Equal(10 + 2 * (7 - 0.4586501 + 0.5), frame.Value(3, 0), 1e-5);

        // The second starts at number 500 × 0.1315378, counted from 0.
        double dither = (double)System.Numerics.BigInteger.ModPow(16_807, 65 + 1, int.MaxValue) / int.MaxValue;
        Assert.Equal(10 + 2 * (7 - dither + 0.5), frame.Value(0, 1), 1e-5);
        Assert.Equal(frame.Value(0, 1), Read(Quantised("ZQUANTIZ='SUBTRACTIVE_DITHER_1'|ZDITHER0=2")).Frame.Value(0, 0));
        Assert.Equal(24, Read(Quantised("")).Frame.Value(0, 0));
    }

    [Fact]
    public void OtherMethodsAreRefusedWithTheCure() => Assert.Contains("funpack", Refusal(Table("ZBITPIX=16|ZCMPTYPE='HCOMPRESS_1'", [])));

    [Fact]
    public void ATileThatIsABombIsNotUnpacked()
    {
        byte[] bomb = Gzipped(new byte[300_000]);
        Assert.Contains("does not unpack to its size", Refusal(Table($"ZBITPIX=8|ZCMPTYPE='GZIP_1'|ZTILE2={Height}", [bomb])));
    }

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        byte[] rice = Table(
            "ZBITPIX=16|ZCMPTYPE='RICE_1'|ZNAME1='BYTEPIX'|ZVAL1=2|ZNAME2='BLOCKSIZE'|ZVAL2=8",
            Counts(0, 9).Chunk(Width).Select(row => Rice(row, 16, 4, 15)));
        AssertSurvivesDamage(rice, hotBytes: 6300);
        AssertSurvivesDamage(Quantised("ZQUANTIZ='SUBTRACTIVE_DITHER_1'"), hotBytes: 6500);
    }

    private static byte[] Quantised(string cards)
    {
        byte[] row = Gzipped(Encode([7, -2_147_483_646, -2_147_483_647, .. Enumerable.Repeat(7.0, Width - 3)], "i4", isBigEndian: true));
        return Table($"ZBITPIX=-32|ZCMPTYPE='GZIP_1'|ZSCALE=2|ZZERO=10|ZBLANK=-2147483647|{cards}", Enumerable.Repeat(row, Height));
    }

    private static byte[] Table(string cards, IEnumerable<byte[]> tiles)
    {
        List<byte> rows = [], heap = [];
        foreach (byte[] tile in tiles)
        {
            rows.AddRange(Encode([tile.Length, heap.Count], "i4", isBigEndian: true));
            heap.AddRange(tile);
        }

        string table = $"XTENSION='BINTABLE'|BITPIX=8|NAXIS=2|NAXIS1=8|NAXIS2={rows.Count / 8}|PCOUNT={heap.Count}|GCOUNT=1|TFIELDS=1"
            + $"|TTYPE1='COMPRESSED_DATA'|TFORM1='1PB(99)'|ZIMAGE=T|ZNAXIS=2|ZNAXIS1={Width}|ZNAXIS2={Height}|{cards}";
        return [.. FitsFile.Unit(FitsFile.EmptyPrimary), .. FitsFile.Unit(table, [.. rows, .. heap])];
    }

    /// <summary>In blocks of 8, with two plain bits in the quiet ones.</summary>
    private static byte[] Rice(double[] row, int pixelBits, int selectorBits, int uncodedSelector)
    {
        long Folded(double difference)
        {
            long wrapped = (long)difference << (64 - pixelBits) >> (64 - pixelBits);
            return wrapped >= 0 ? 2 * wrapped : -2 * wrapped - 1;
        }

        var bits = new StringBuilder(BitString.Of((long)row[0], pixelBits));
        foreach (long[] block in row.Select((value, x) => Folded(value - row[Math.Max(x - 1, 0)])).Chunk(8))
        {
            int selector = block.Max() switch { 0 => 0, < 64 => 3, _ => uncodedSelector };
            bits.Append(BitString.Of(selector, selectorBits));
            bits.AppendJoin("", block.Select(folded => selector switch
            {
                0 => "",
                3 => new string('0', (int)folded / 4) + "1" + BitString.Of(folded, 2),
                _ => BitString.Of(folded, pixelBits),
            }));
        }

        return BitString.Pack(bits.ToString());
    }
}
