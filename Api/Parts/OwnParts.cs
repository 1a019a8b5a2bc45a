using Vbn.Api.Detectors;
using Vbn.Api.Parts;
using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api;

/// <summary>The parts that you bring to a whole set or a whole campaign. Threads share them.</summary>
public sealed class OwnParts
{
    /// <summary>
    /// In place of the built-in thresholds. If it throws, or gives an impossible centroid, that frame fails with the reason.
    /// </summary>
    public IStarDetector? Detector { get; init; }

    /// <summary>In place of the built-in lost-in-space searches.</summary>
    public IStarIdentifier? Identifier { get; init; }

    /// <summary>Beside those of the settings.</summary>
    public IReadOnlyList<IInstrumentModel> Instruments { get; init; } = [];

    /// <summary>A campaign needs one for each of the <see cref="Instruments"/>.</summary>
    public IReadOnlyList<ISensorModel> Sensors { get; init; } = [];

    internal OwnStages Stages
    {
        get
        {
            string[] types = [.. new object?[] { Detector, Identifier }.Select(stage => stage?.GetType().FullName).OfType<string>()];
            return new(Detector is null ? null : new GuardedDetector(Detector), Identifier)
            {
                Name = types.Length > 0 ? $"a program's own {string.Join(" and ", types)}" : null,
            };
        }
    }

    internal FlightSettings AddedTo(FlightSettings settings) => Instruments.Aggregate(settings, OwnInstrumentSettings.AddedTo);

    internal Campaign AddedTo(Campaign campaign) => Instruments.Count + Sensors.Count == 0
        ? campaign
        : new(AddedTo(campaign.Base), [.. campaign.Cases.Select(one => one with { Scenario = AddedTo(one.Scenario) })], campaign.Ephemeris);

    private CruiseScenario AddedTo(IScenario scenario)
    {
        if (scenario is not CruiseScenario { Poses: null } cruise)
        {
            throw new InputException($"{scenario.Name}: only a cruise can fly further instruments. Give a scenario with [initial_state].");
        }

        if (!Instruments.Select(one => one.Name).Order().SequenceEqual(Sensors.Select(one => one.Name).Order()))
        {
            throw new ArgumentException("Give one sensor for each instrument, with the same name.");
        }

        WorldSettings world = cruise.World;
        foreach (ISensorModel sensor in Sensors)
        {
            world = world with { Sensors = world.Sensors.With(sensor.Name, new OwnSensorSettings { Model = sensor }) };
        }

        return cruise with { Flight = AddedTo(cruise.Flight), World = world };
    }
}
