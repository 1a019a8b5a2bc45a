using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Planning;

/// <summary>A beacon that could be looked at in one opportunity, and how many frames it has been given.</summary>
/// <param name="Jacobian">Of one frame's sighting, scaled so that its noise is 1.</param>
internal sealed record Option(PlanetView Beacon, double ExposureMs, Matrix<double> Jacobian)
{
    public int Frames { get; set; }
}

/// <summary>A short stretch of free time, over which the sky is taken as still. It holds a few visits, each followed by a slew.</summary>
/// <param name="Transition">From the opportunity before.</param>
/// <param name="Noise">The process noise since then.</param>
internal sealed record Opportunity(Stretch Time, Matrix<double> Transition, Matrix<double> Noise, IReadOnlyList<Option> Options)
{
    /// <summary>A visit starts on a whole second, which may delay it by this.</summary>
    public const double RoundingS = 1;

    /// <summary>The next whole second of UTC, which is easier to read and to command.</summary>
    public static Epoch WholeSecondFrom(Epoch epoch) => epoch.PlusSeconds(1 - (epoch.TaiSeconds - Math.Floor(epoch.TaiSeconds)));

    /// <summary>From a visit's first frame until the camera can take that of the next visit.</summary>
    public static double VisitS(int frames, ScheduleSettings schedule) =>
        frames == 0 ? 0 : (frames - 1) * schedule.IntervalS + schedule.SlewS + RoundingS;

    public bool HasRoomFor(Option option, ScheduleSettings schedule) =>
        Options.Sum(one => VisitS(one.Frames + (ReferenceEquals(one, option) ? 1 : 0), schedule)) <= Time.Seconds;

    /// <summary>The same with only some columns of the state.</summary>
    public Opportunity Keeping(int[] columns)
    {
        Matrix<double> Square(Matrix<double> whole) =>
            Matrix<double>.Build.Dense(columns.Length, columns.Length, (row, column) => whole.At(columns[row], columns[column]));
        Matrix<double> Wide(Matrix<double> whole) =>
            Matrix<double>.Build.Dense(whole.RowCount, columns.Length, (row, column) => whole.At(row, columns[column]));
        Option[] options = [.. Options.Select(option => option with { Jacobian = Wide(option.Jacobian) })];
        return new(Time, Square(Transition), Square(Noise), options);
    }
}
