using System.Collections.Concurrent;

namespace Vbn.Core.Camera;

/// <summary>
/// Frames that a batch has finished with, kept for its next images. A new frame is megabytes of fresh memory, and every few of them
/// cost a full garbage collection. Giving a frame back is optional. Safe to share between threads.
/// </summary>
internal static class FramePool
{
    private static readonly ConcurrentStack<Frame> Spares = [];

    /// <summary>A frame whose pixels hold anything. The caller fills them all.</summary>
    public static Frame Rent(int width, int height)
    {
        // A spare of another size is dropped, so the pool never holds more frames than were once in use together.
        Frame frame = Spares.TryPop(out Frame? spare) && spare.Width == width && spare.Height == height ? spare : new(width, height);
        frame.IsRented = true;
        return frame;
    }

    /// <summary>Nothing may use the frame or its pixels after this. One that did not come from the pool is ignored.</summary>
    public static void Return(Frame? frame)
    {
        if (frame is { IsRented: true })
        {
            frame.IsRented = false;
            Spares.Push(frame);
        }
    }
}
