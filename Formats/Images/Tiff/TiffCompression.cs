namespace Vbn.Formats.Images.Tiff;

internal enum TiffCompression
{
    None = 1,
    ModifiedHuffman = 2,
    Fax3 = 3,
    Fax4 = 4,
    Lzw = 5,
    OldJpeg = 6,
    Jpeg = 7,
    Deflate = 8,
    PackBits = 32773,
    OldDeflate = 32946,
    Jpeg2000 = 34712,
    Lerc = 34887,
    LossyJpeg = 34892,
    Lzma = 34925,
    Zstandard = 50000,
    WebP = 50001,
    JpegXL = 52546,
}
