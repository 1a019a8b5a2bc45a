using Vbn.Api.Parts;
using Vbn.Core.Settings;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Directions;
using Vbn.Simulation.Sensors;

// Every kind of instrument: its name in settings, what the flight side is told of it, and its true sensor.
[assembly: InstrumentKind("camera", typeof(CameraInstrumentSettings), typeof(CameraSensorSettings))]
[assembly: InstrumentKind("directions", typeof(DirectionInstrumentSettings), typeof(DirectionSensorSettings))]
[assembly: InstrumentKind("own", typeof(OwnInstrumentSettings), typeof(OwnSensorSettings))]
