using Vbn.Api;
using Vbn.Core;

namespace Vbn.Sample;

/// <summary>The library's counterparts of <c>solve</c>, <c>navigate</c> and <c>run</c>.</summary>
internal static class WholeJobs
{
    public static void SolveAPhotograph(string path, TextWriter output)
    {
        var solver = new PlateSolver(fieldOfView: Angle.FromDegrees(20));
        SolvedPhoto photo = solver.SolveFile(path);
        if (photo.Plate is { } plate)
        {
            output.WriteLine($"RA {plate.RightAscension.Degrees:F3}, Dec {plate.Declination.Degrees:F3}, from {plate.Stars} stars");
        }
        else
        {
            output.WriteLine(photo.Failure);
        }
    }

    public static void NavigateASet(string path, TextWriter output, CancellationToken cancellation)
    {
        var set = MeasurementSet.Load(path, changes: ["filter.gate_sigma=4"]);
        SolvedOrbit orbit = set.Navigate(cancellation: cancellation);
        output.WriteLine($"{orbit.Verdict}: known to {orbit.Final.Sigma.PositionKm.Length:F0} km");
        foreach (OrbitFinding finding in orbit.Findings)
        {
            output.WriteLine($"{finding.Cause}: {finding.Message}");
        }
    }

    public static void RunAScenario(TextWriter output, IProgress<double> progress, CancellationToken cancellation)
    {
        var campaign = MonteCarlo.Load("los-earth-mars", changes: ["samples=10"]);
        foreach (CaseSummary result in campaign.Run(progress: progress, cancellation: cancellation))
        {
            output.WriteLine($"{result.Name}: RMS error {result.Final?.Rms?.PositionKm.Length:F0} km, NEES {result.Final?.Nees:F1}");
        }
    }

    public static void FlyAnInstrument(TextWriter output)
    {
        var parts = new OwnParts { Instruments = [new Ranger()], Sensors = [new TrueRanger()] };
        var campaign = MonteCarlo.LoadWith(parts, "los-earth-mars", changes: ["samples=10"]);
        output.WriteLine($"RMS error {campaign.Run()[0].Final?.Rms?.PositionKm.Length:F0} km");
    }

    private sealed class Ranger : IInstrumentModel
    {
        public string Name => "ranger";

        public IReadOnlyList<InstrumentColumn> Columns => [new("range_km", Sigma: 5, BiasSigma: 20)];

        public IReadOnlyList<double> Predict(BodyGeometry geometry) => [geometry.Relative.PositionKm.Length];
    }

    private sealed class TrueRanger : ISensorModel
    {
        public string Name => "ranger";

        public IReadOnlyList<double> Measure(BodyGeometry truth, Func<double> noise) =>
            [truth.Relative.PositionKm.Length + 12 + 5 * noise()];
    }
}
