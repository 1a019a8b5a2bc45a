using Vbn.Core;

namespace Vbn.Api;

/// <summary>One value that an instrument measures.</summary>
/// <param name="Name">Of its column in the instrument's table, in lower case and ending in its unit, such as <c>height_km</c>.</param>
/// <param name="Sigma">The deviation of its noise, in that unit.</param>
/// <param name="BiasSigma">That of a constant bias, which is then estimated. Zero for none.</param>
public sealed record InstrumentColumn(string Name, double Sigma, double BiasSigma = 0);

/// <summary>A body as the spacecraft has it at one instant, with no light time and no aberration.</summary>
/// <param name="Time">Of the measurement.</param>
/// <param name="Body">What is measured.</param>
/// <param name="Relative">The position and velocity of its centre from the spacecraft, ICRF.</param>
/// <param name="RadiusKm">Its mean radius.</param>
public sealed record BodyGeometry(Epoch Time, Body Body, StateVector Relative, double RadiusKm);

/// <summary>
/// Your own instrument, as the flight side knows it. The filter finds the partials by itself, and adds the clock, the errors of the
/// ephemeris, the biases and the gate. Threads share it.
/// </summary>
public interface IInstrumentModel
{
    /// <summary>Up to 40 small letters, digits, - and _. A set holds its readings in <c>NAME.csv</c>.</summary>
    string Name { get; }

    /// <summary>What one reading holds.</summary>
    IReadOnlyList<InstrumentColumn> Columns { get; }

    /// <summary>A value for each column. It must be a smooth function of the geometry, and of nothing else.</summary>
    IReadOnlyList<double> Predict(BodyGeometry geometry);
}

/// <summary>What your instrument really does, for a campaign. Threads share it, so it must keep no state.</summary>
public interface ISensorModel
{
    /// <summary>That of its <see cref="IInstrumentModel"/>.</summary>
    string Name { get; }

    /// <summary>The body that it measures. Null for whichever beacon the schedule tracks.</summary>
    Body? Target => null;

    /// <summary>It is asked at each time of the schedule.</summary>
    /// <param name="truth">The true geometry.</param>
    /// <param name="noise">Gives standard normal draws that follow from the seed. They are zero in a covariance analysis.</param>
    /// <returns>A value for each column, or null if it has no reading then.</returns>
    IReadOnlyList<double>? Measure(BodyGeometry truth, Func<double> noise);
}
