using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;

namespace Vbn.Api.Parts;

/// <summary>The front end of a program's own instrument.</summary>
internal sealed class OwnInstrument(string name, OwnInstrumentSettings settings, FlightContext flight) : IInstrument
{
    public string Name => name;

    public IReadOnlyList<IModifier> Modifiers { get; } = [.. flight.CommonModifiers, new Biases(name, settings)];

    /// <summary>Its columns may each have another unit, so residuals are in their deviations.</summary>
    public ResidualAxes Axes { get; } = new("sigmas", settings.Columns);

    public string NoiseKey => $"the sigmas of {name}'s columns";

    public FrontEndResult Measure(Reading reading, StateSnapshot prediction)
    {
        var own = (OwnReading)reading;
        return FrontEndResult.Of(
            new OwnObservation(own with { Body = flight.Ephemeris.Listed(own.Body) }, settings) { Modifiers = Modifiers });
    }

    private sealed class Biases(string instrument, OwnInstrumentSettings settings) : IModifier
    {
        private IEnumerable<(int Column, string Block, double Sigma)> All =>
            settings.Columns.Zip(settings.BiasSigmas.Values)
                .Select((one, column) => (column, $"{instrument}.{one.First}.bias", one.Second));

        public IEnumerable<StateBlock> Blocks(ParameterSettings priors) =>
            All.Where(bias => bias.Sigma > 0)
                .Select(bias => priors.WithRole(new(bias.Block, bias.Sigma) { Readouts = [new(bias.Block, "")] }));

        public void Apply(Observation observation, Measurement measurement)
        {
            foreach ((int column, string block, _) in All.Where(bias => bias.Sigma > 0))
            {
                double[] partials = new double[column + 1];
                partials[column] = 1;
                measurement.AddLinearTerm(block, 0, partials);
            }
        }
    }

    /// <summary>Its partials are central differences of the user's model.</summary>
    private sealed record OwnObservation(OwnReading Reading, OwnInstrumentSettings Settings) : Observation(Reading.Epoch, Reading.Body)
    {
        /// <summary>Of the range and of the speed. It balances the differences' rounding against their curvature.</summary>
        private const double StepShare = 1e-5;
        private const double LeastSpeedKmS = 1e-3;

        public override double[] Shown(Measurement measurement) =>
            [.. measurement.Innovation.Zip(Settings.Sigmas.Values, (off, sigma) => off / sigma)];

        protected override Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris)
        {
            IInstrumentModel model = Settings.Model ?? throw OwnInstrumentSettings.NoModel();
            StateVector relative = ephemeris.Barycentric(Body, epoch) - observer;
            double[] At(StateVector change) =>
                Settings.Checked(model.Predict(new(epoch, Body, relative + change, Body.RadiusKm)), model.GetType().Name);
            Vec3[] Gradients(double step, Func<Vec3, StateVector> change)
            {
                double[] Along(Vec3 axis) =>
                    [.. At(change(step * axis)).Zip(At(change(-step * axis)), (up, down) => (up - down) / (2 * step))];
                (double[] x, double[] y, double[] z) = (Along(Vec3.UnitX), Along(Vec3.UnitY), Along(Vec3.UnitZ));
                return [.. x.Select((_, column) => new Vec3(x[column], y[column], z[column]))];
            }

            double[] innovation = [.. Reading.Values.Zip(At(default), (measured, predicted) => measured - predicted)];
            double[] variances = [.. Settings.Sigmas.Values.Select(sigma => sigma * sigma)];
            var measurement = new Measurement(state, innovation, Matrix<double>.Build.DenseOfDiagonalArray(variances));
            double stepKm = StepShare * relative.PositionKm.Length;
            double stepKmS = StepShare * Math.Max(LeastSpeedKmS, relative.VelocityKmS.Length);
            measurement.AddSightPartials(relative.VelocityKmS, Gradients(stepKm, offset => new(offset, default)));
            measurement.AddVelocityPartials(Gradients(stepKmS, offset => new(default, -offset)));
            return measurement;
        }
    }
}
