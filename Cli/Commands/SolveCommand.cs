using System.CommandLine;
using Vbn.Api.Inputs;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Formats.Calibration;
using Vbn.Formats.Toml;

namespace Vbn.Cli.Commands;

internal sealed class SolveCommand : PhotoCommand
{
    private readonly Option<string?> cameraOption, positionOption, velocityOption, bodyOption;
    private readonly Func<ParseResult, string[]> kernelsOf;

    public SolveCommand(Terminal terminal)
        : base("solve", "Finds the attitude of each image, and with a time and a position its planets.",
            "photos/ --fov 11.4 --out out/real", terminal)
    {
        cameraOption = AddOption<string?>(
            "--camera", "FILE",
            "In place of --fov: a TOML file with [camera], or a calibration file of OpenCV or ROS. [default: fit the lens]");
        positionOption = AddOption<string?>(
            "--position-km", "X,Y,Z", "The camera's Sun-centred ICRF position, in km. [default: seek no planets]");
        velocityOption = AddOption<string?>(
            "--velocity-km-s", "X,Y,Z", "Its velocity in km/s, to correct attitudes for aberration. [default: no correction]");
        bodyOption = AddOption<string?>(
            "--body", "NAME", "Measures that body's disc for its centre and range, even with no stars and no position. [default: none]");
        kernelsOf = AddKernels();
    }

    protected override ExitCode Execute(ParseResult parsed) => Solve(
        parsed, "Attitudes from the stars",
        OverridesOf(parsed).WithList("position_km", parsed.GetValue(positionOption), "--position-km")
            .WithList("velocity_km_s", parsed.GetValue(velocityOption), "--velocity-km-s")
            .WithText("body", parsed.GetValue(bodyOption), "--body")
            .Over(parsed.GetValue(cameraOption) is { } path ? WithItsFiles(path) : Overrides.None.Root),
        new(kernelsOf(parsed)));

    private static TomlNode WithItsFiles(string path) => ShapeInput.Expanded(StarsInput.Expanded(CameraFile(path), path), path);

    /// <summary>Of an image set or a scenario, the tables that bear on a single image.</summary>
    private static TomlNode CameraFile(string path) => CalibrationFile.HasExtension(path) ? CalibrationFile.Read(path)
        : TomlReader.ReadFile(path) is var file && file.Find("camera") is not null
            ? file.Where(key => key is "camera" or "detection" or "star_id" or "beacons" or "measurement" or "precise" or "asteroids")
            : throw new InputException($"{path}: [camera] is missing. Add it, with width, height and fx in pixels.");
}
