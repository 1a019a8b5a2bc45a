using Vbn.Core;
using Vbn.Formats.Files;

namespace Vbn.Formats.Images.Samples;

/// <summary>The content of an image file, unpacked if it is gzipped.</summary>
internal sealed class ImageStream : IDisposable
{
    /// <summary>Enough for the comments that may come before a PDS3 label's first keyword.</summary>
    private const int StartBytes = 1024;

    private readonly FileStream file;

    public ImageStream(string path)
    {
        file = InputFile.Open(path);
        try
        {
            Content = file.CanSeek ? file : throw new InputException("this is a pipe or a device. Save the image to a file.");
            Start = ReadStart();
            if (SeekableGzipStream.HasSignature(Start))
            {
                Content = new SeekableGzipStream(file);
                Start = ReadStart();
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public Stream Content { get; }

    /// <summary>The first bytes, which tell the format.</summary>
    public byte[] Start { get; }

    public void Dispose()
    {
        Content.Dispose();
        file.Dispose();
    }

    private byte[] ReadStart()
    {
        byte[] start = new byte[StartBytes];
        int count = Content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        Content.Position = 0;
        return start[..count];
    }
}
