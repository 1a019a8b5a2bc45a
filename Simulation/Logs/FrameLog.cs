using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Events;

namespace Vbn.Simulation.Logs;

/// <summary>
/// One case's frames of one sample, packed into some 70 bytes each. Journals hold these blocks, so the tables, their columns and their
/// grains must not change. A new column goes at the end of its table, and a new table at the end of the block.
/// </summary>
internal sealed class FrameLog
{
    /// <summary>A block is packed once it is full, and unpacked whole.</summary>
    public const int BlockFrames = 4096;

    private static readonly Grain Hundredth = new(0.01), Tenth = new(0.1), Percent = new(0.01, 1e-3), Fine = new(1e-3, 1e-9);

    /// <summary>An odd part of a checksum's step, so that both round a place alike.</summary>
    private static readonly Grain Place = new(FrameChecksum.StepPx / 9), Direction = new(FrameChecksum.StepRad);
    private static readonly Grain Roll = new(1e-6), OfPrediction = new(0.004, 1e-3), OfVelocity = new(0.05, 1e-4), Rate = new(0.002, 1e-6);

    /// <summary>By their numbers in a block.</summary>
    private static readonly AttitudeOutcome[] Outcomes =
    [
        AttitudeOutcome.Tracked, AttitudeOutcome.LostInSpace, AttitudeOutcome.Supplied, AttitudeOutcome.TooFewStars,
        AttitudeOutcome.NoMatch, AttitudeOutcome.DetectorFailed,
    ];

    private readonly List<byte[]> blocks = [];
    private Tables open = new();

    /// <summary>Null if it has no frames.</summary>
    public byte[][]? Blocks => open.Frames.Rows > 0 ? [.. blocks, open.Pack()] : blocks.Count > 0 ? [.. blocks] : null;

    /// <param name="number">Of the block, from 0.</param>
    public static IEnumerable<LoggedFrame> Unpack(byte[] block, int number, LogKey key)
    {
        var tables = Tables.Unpack(block);
        for (int place = 0; place < tables.Frames.Rows; place++)
        {
            FrameRow row = TakeRow(tables, number * BlockFrames + place, key);
            yield return new(row)
            {
                Attitude = TakeAttitude(tables.Attitudes.NextRow()),
                Aim = tables.Aims.Rows == 0 ? null : TakeAim(tables.Aims.NextRow(), key),
                Prediction = tables.Predictions.Rows == 0 ? null : TakePrediction(tables.Predictions.NextRow()),
            };
        }
    }

    /// <summary>Either every frame has an aim or none has, and likewise a prediction.</summary>
    /// <param name="firstFault">Where its faults begin among those of its sample, which are kept apart.</param>
    public void Add(LoggedFrame frame, int firstFault)
    {
        AddRow(open, frame.Row, firstFault);
        Add(open.Attitudes.NextRow(), frame.Attitude);
        if (frame.Aim is { } aim)
        {
            Add(open.Aims.NextRow(), aim);
        }

        if (frame.Prediction is { } prediction)
        {
            Add(open.Predictions.NextRow(), prediction);
        }

        if (open.Frames.Rows == BlockFrames)
        {
            blocks.Add(open.Pack());
            open = new();
        }
    }

    private static void AddRow(Tables tables, FrameRow row, int firstFault)
    {
        PackedTable table = tables.Frames.NextRow();
        table.Add((long)row.Time.GetValueOrDefault().WholeSeconds);
        table.Add(row.Time.GetValueOrDefault().Nanoseconds);
        table.Add(row.ExposureMs, Fine with { Step = 1e-5 });
        table.Add(row.Outcome is { } outcome ? Array.IndexOf(Outcomes, outcome) : null, Grain.Whole);
        table.Add(row.Objects, Grain.Whole);
        table.Add(row.Objects - row.StarsFound, Grain.Whole);
        table.Add(row.StarsMatched, Grain.Whole);
        table.Add(row.IndexStars, Grain.Whole);
        table.Add(row.Look?.SkyDn, Grain.Whole);
        table.Add(row.Look?.NoiseDn, Percent);
        table.Add(row.Look?.WidthPx, Tenth);
        table.Add(row.Look?.LengthPx, Tenth);
        table.Add(row.StarResidualArcsec, Percent with { Step = 0.002 });
        table.Add(row.AttitudeErrorArcsec, Percent with { Step = 0.002 });
        table.Add(row.Target?.NaifId, Grain.Whole);
        table.Add(firstFault);
        table.Add(row.Faults.Count);
        table.Add(row.Bodies.Count);
        table.Add(row.Draws.Count);
        foreach (BodyRow body in row.Bodies)
        {
            Add(tables.Bodies.NextRow(), body);
        }

        foreach ((_, double value) in row.Draws)
        {
            tables.Draws.NextRow().Add(value, Fine with { Step = 1e-5 });
        }
    }

    private static FrameRow TakeRow(Tables tables, int frame, LogKey key)
    {
        PackedTable table = tables.Frames.NextRow();
        Epoch time = Epoch.FromTdbSeconds(table.Take()).PlusSeconds((double)table.Take() / Epoch.NanosecondsPerSecond);
        double? exposureMs = table.Take(Fine with { Step = 1e-5 });
        int? outcome = table.TakeCount();
        int? objects = table.TakeCount();
        return new(frame, time)
        {
            Camera = key.CameraOf(frame),
            ExposureMs = exposureMs,
            Outcome = outcome is { } known ? Outcomes[known] : null,
            Objects = objects,
            StarsFound = objects - table.TakeCount(),
            StarsMatched = table.TakeCount(),
            IndexStars = table.TakeCount(),
            Look = (table.Take(Grain.Whole), table.Take(Percent), table.Take(Tenth), table.Take(Tenth))
                is ({ } skyDn, { } noiseDn, var widthPx, var lengthPx)
                ? new FrameLook(skyDn, noiseDn, widthPx, lengthPx)
                : null,
            StarResidualArcsec = table.Take(Percent with { Step = 0.002 }),
            AttitudeErrorArcsec = table.Take(Percent with { Step = 0.002 }),
            Target = table.TakeCount() is { } target ? key.BodyOf(target) : null,
            Faults = key.FaultsAt((int)table.Take(), (int)table.Take()),
            Bodies = Many(table.Take(), _ => TakeBody(tables.Bodies.NextRow(), key)),
            Draws = Many(table.Take(), draw => (key.Drawn[draw], tables.Draws.NextRow().Take(Fine with { Step = 1e-5 }) ?? 0)),
        };
    }

    private static T[] Many<T>(long count, Func<int, T> take) => count == 0 ? [] : [.. Enumerable.Range(0, (int)count).Select(take)];

    /// <summary>The other places are kept as offsets from the prediction, as those are small.</summary>
    private static void Add(PackedTable table, BodyRow body)
    {
        Pixel origin = body.Ellipse?.Centre is { } centre ? new(Rounded(centre.X), Rounded(centre.Y)) : default;
        table.Add(body.Body.NaifId);
        table.Add(body.Magnitude, Hundredth);
        table.Add(body.Snr, Percent);
        table.Add(body.SunDeg, Tenth);
        table.Add(body.SizePx, Percent);
        table.Add(body.EdgePx, Tenth);
        table.Add(body.Ellipse?.Centre, Place);
        table.Add(body.Ellipse?.SemiMajorPx, Fine);
        table.Add(body.Ellipse?.SemiMinorPx, Fine);
        table.Add(body.Ellipse?.Orientation.Degrees, Tenth);
        table.Add(body.Measured - origin, Place);
        table.Add(body.Truth - origin, Place);
        table.Add(body.InnovationSigmas, Hundredth);
        table.Add(body.CausedRecovery ? 1 : 0);
        table.Add((long)body.Spot);
    }

    private static double Rounded(double placePx) => Place.Value(Place.Steps(placePx) ?? 0);

    private static BodyRow TakeBody(PackedTable table, LogKey key)
    {
        var body = new BodyRow(key.BodyOf((int)table.Take()))
        {
            Magnitude = table.Take(Hundredth),
            Snr = table.Take(Percent),
            SunDeg = table.Take(Tenth),
            SizePx = table.Take(Percent),
            EdgePx = table.Take(Tenth),
            Ellipse = (table.TakePixel(Place), table.Take(Fine), table.Take(Fine), table.Take(Tenth))
                is ({ } centre, { } majorPx, { } minorPx, { } degrees)
                ? SearchEllipse.WithAxes(centre, majorPx, minorPx, Angle.FromDegrees(degrees))
                : null,
        };
        Pixel origin = body.Ellipse?.Centre ?? default;
        return body with
        {
            Measured = table.TakePixel(Place) + origin,
            Truth = table.TakePixel(Place) + origin,
            InnovationSigmas = table.Take(Hundredth),
            CausedRecovery = table.Take() == 1,
            Spot = (Spot)table.Take(),
        };
    }

    private static void Add(PackedTable table, LoggedAttitude? attitude)
    {
        table.Add(attitude?.Boresight, Direction);
        table.Add(attitude?.Up.Radians, Roll);
        table.Add(attitude?.Stars ?? 0);
        table.Add(attitude?.RateRadS, Rate);
    }

    private static LoggedAttitude? TakeAttitude(PackedTable table) =>
        (table.TakeVector(Direction), table.Take(Roll), table.Take(), table.TakeVector(Rate))
            is ({ } boresight, { } up, long stars, { } rate)
            ? new(boresight, Angle.FromRadians(up), (int)stars, rate)
            : null;

    private static void Add(PackedTable table, FrameAim aim)
    {
        table.Add(aim.Target.NaifId);
        table.AddExactly(aim.FromSun.PositionKm);
        table.AddExactly(aim.FromSun.VelocityKmS);
        table.AddExactly(aim.Direction);
        table.Add(aim.WindowStart);
    }

    private static FrameAim TakeAim(PackedTable table, LogKey key) =>
        new(key.BodyOf((int)table.Take()), new(table.TakeExactly(), table.TakeExactly()), table.TakeExactly(), (int)table.Take());

    private static void Add(PackedTable table, LoggedPrediction prediction)
    {
        table.Add(prediction.Error.PositionKm, OfPrediction);
        table.Add(prediction.Error.VelocityKmS, OfVelocity);
        table.Add(prediction.RootDiagonalKm, OfPrediction);
        table.Add(prediction.RootBelowKm, OfPrediction);
    }

    private static LoggedPrediction TakePrediction(PackedTable table)
    {
        Vec3 Next(Grain grain) => table.TakeVector(grain) ?? default;
        return new(new(Next(OfPrediction), Next(OfVelocity)), Next(OfPrediction), Next(OfPrediction));
    }

    private sealed record Tables(
        PackedTable Frames, PackedTable Bodies, PackedTable Draws, PackedTable Attitudes, PackedTable Aims, PackedTable Predictions)
    {
        public Tables()
            : this(new(), new(), new(), new(), new(), new())
        {
        }

        public static Tables Unpack(byte[] block) =>
            PackedTable.Unpack(block) is [var frames, var bodies, var draws, var attitudes, var aims, var predictions, ..]
                ? new(frames, bodies, draws, attitudes, aims, predictions)
                : throw new InvalidDataException("A frame log lacks some of its tables.");

        public byte[] Pack() => PackedTable.Pack(Frames, Bodies, Draws, Attitudes, Aims, Predictions);
    }
}

/// <summary>What a log leaves out, as its scenario or its sample has it.</summary>
/// <param name="Drawn">The keys of <c>[random]</c>.</param>
/// <param name="FaultsAt">Gives so many of the sample's faults, from a place on.</param>
internal sealed record LogKey(
    IReadOnlyList<string> Cameras, IReadOnlyList<Body> Bodies, IReadOnlyList<string> Drawn, Func<int, int, Fault[]> FaultsAt)
{
    /// <summary>The cameras take their frames in turn.</summary>
    public string CameraOf(int frame) => Cameras[frame % Cameras.Count];

    /// <summary>With the name that the scenario gives it.</summary>
    public Body BodyOf(int naifId) => Bodies.FirstOrDefault(body => body.NaifId == naifId, new(naifId));
}
