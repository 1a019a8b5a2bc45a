using System.Text;
using Vbn.Core.Camera;
using Vbn.Formats.Calibration;
using Vbn.Formats.Toml;

namespace Vbn.Tests;

public class CalibrationFileTests : Sandbox
{
    private const string OpenCvYaml = """
        %YAML:1.0
        image_Width: 640
        image_Height: 480
        board: { x:9, y:6 }
        cameraMatrix: !!opencv-matrix  # in [px]
           rows: 3
           cols: 3
           dt: d
           data: [ 9.e+002, 0., 320., 0.,
               901., 240., 0., 0., 1. ]
        distCoeffs: !!opencv-matrix
           rows: 5
           cols: 1
           dt: d
           data: [ -0.1, 0.02, 0., 0., 0. ]
        """;

    private const string OpenCvXml = """
        <?xml version="1.0"?>
        <opencv_storage>
        <!-- <image_width>1</image_width> -->
        <imageSize>640 480</imageSize>
        <K type_id="opencv-matrix"><rows>3</rows><cols>3</cols><data>
          900. 0. 320. 0. 901. <!-- cy --> 240. 0. 0. 1.</data></K>
        <D><_>-0.1</_><_>0.02</_><_>0</_><_>0</_><_>0</_></D>
        </opencv_storage>
        """;

    private const string PythonJson = """
        {
        	"mtx": [[900, 0, 320], [0, 901, 240], [0, 0, 1]], // from calibrateCamera
        	"dist": [[-0.1, 0.02, 0, 0, 0]],
        	"image_size": {"width": 640, "height": 480}
        }
        """;

    private const string OpenCvJson = """
        {"image_width": 640, "image_height": 480, "distortion_coefficients": {"data": [ -0.1, 0.02, 0., 0., 0. ]},
         "camera_matrix": {"type_id": "opencv-matrix", "data": [ 900., 0., 320., 0., 901., 240., 0., 0., 1. ]}}
        """;

    private const string RosEcho = """
        roi: {x_offset: 0, y_offset: 0, height: 0, width: 0}
        height: 480
        width: 640
        distortion_model: "rational_polynomial"
        d: [-0.1, 0.02, 0, 0, 0, 0, 0, 0]
        k:
        - 900.0
        - 0
        - 320
        - 0
        - 901
        - 240
        - 0
        - 0
        - 1
        binning_x: 0
        ---
        height: 480
        d: [-0.1, ^C
        """;

    private const string Kalibr = """
        cam0:
          camera_model: pinhole
          intrinsics: [900, 901, 320, 240]
          distortion_model: radtan
          distortion_coeffs: [-0.1, 0.02, 0, 0]
          resolution: [640, 480]
        """;

    private const string FourTerms = "width: 640\nheight: 480\nK: [900, 0, 320, 0, 900, 240, 0, 0, 1]\nD: [0.3, 0.1, 0, 0]\n";

    public static TheoryData<string> Dialects => [OpenCvYaml, OpenCvXml, PythonJson.Replace("\\t", "\t"), OpenCvJson, RosEcho, Kalibr];

    [Theory]
    [MemberData(nameof(Dialects))]
    public void EveryDialectGivesTheSameCamera(string text)
    {
        CameraSettings camera = CameraOf(text);
        Assert.Equal((640, 480, 900, 901, 320, 240), (camera.Width, camera.Height, camera.Fx, camera.Fy, camera.Cx, camera.Cy));
        Assert.Equal(new Distortion(-0.1, 0.02), camera.Distortion);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void ADamagedFileIsReadOrRefused(string text) =>
        Damage.IsReadOrRefused(At("a.yml"), Encoding.UTF8.GetBytes(text), text.Length, () => CalibrationFile.Read(At("a.yml")));

    [Theory]
    [InlineData("\n  ", "\n\t")]
    [InlineData(": ", ":\u00A0")]
    [InlineData("901, ", "901,\n")]
    public void WhatEditorsDoToYamlIsForgiven(string written, string edited) =>
        Assert.Equal(CameraOf(Kalibr), CameraOf(Kalibr.Replace(written, edited)));

    [Fact]
    public void RosBinningAndCroppingAreApplied()
    {
        // Binned pixel 0 covers the sensor's columns 100 and 101, so the sensor's 320 is 109.75.
        CameraSettings camera = CameraOf(
            RosEcho.Replace("binning_x: 0", "binning_x: 2").Replace("x_offset: 0", "x_offset: 100").Replace("width: 0", "width: 400"));
        Assert.Equal((200, 480, 450, 901, 109.75, 240), (camera.Width, camera.Height, camera.Fx, camera.Fy, camera.Cx, camera.Cy));
    }

    [Theory]
    [InlineData("distortion_model: equidistant")]
    [InlineData("fisheye_model: 1")]
    public void AFisheyeProjectsAsOpenCvsDoes(string model)
    {
        // At 0.3 rad from the axis, r = f θ (1 + k1 θ² + k2 θ⁴).
        Pixel pixel = CameraOf(FourTerms + model).ToModel().Project(new(Math.Sin(0.3), 0, Math.Cos(0.3)));
        Near.Equal(new Pixel(320 + 900 * 0.3 * (1 + 0.3 * 0.09 + 0.1 * 0.0081), 240), pixel, 1e-9);
    }

    [Fact]
    public void WhatIsAmbiguousIsNamed()
    {
        Assert.Matches("line 4: four distortion terms may be the fisheye model's .* Add the key distortion_model", Refusal(FourTerms));
        Assert.Contains("both cam0 and cam1", Refusal($"{Kalibr}\n{Kalibr.Replace("cam0", "cam1")}"));
    }

    [Fact]
    public void FilesThatWouldExhaustTheMachineAreRefused()
    {
        string aliases = string.Concat(Enumerable.Range(1, 60).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));
        Assert.Contains("far too long", Refusal($"a0: &a0 [1, 1]\n{aliases}K: *a60"));
        Assert.Contains("nests more than", Refusal("K:\n" + string.Concat(Enumerable.Repeat("- ", 5000)) + "1"));
        Assert.Contains("nests more than", Refusal("{\"K\": " + new string('[', 5000)));
        Assert.Contains("nests more than", Refusal(string.Concat(Enumerable.Repeat("<a>", 5000))));
        Assert.Contains("undeclared entity", Refusal("<!DOCTYPE a [<!ENTITY e \"1 1 1\">]><a><K>&e;</K></a>"));
    }

    [Theory]
    [InlineData("ros_block_lists.yaml")]
    [InlineData("ros2_topic_echo.yaml")]
    [InlineData("camera_comment.yaml")]
    [InlineData("opencv.json")]
    public void FilesFromBugReportsAreRead(string file) =>
        Assert.Equal(726, CameraOf(File.ReadAllText(TestData.External($"faults/files/{file}"))).Fx);

    [Theory]
    [InlineData("opencv2_out_camera_data.yml", 640, 657.46697810243404, 239.5, -0.57843596847939704)]
    [InlineData("opencv4_out_camera_data.xml", 1920, 1332.8816210008049, 599.5, -0.10274554162999235)]
    [InlineData("ros_camera_info.yaml", 640, 1168.68, 252.247, 0)]
    public void RealCalibrationsAreRead(string file, int width, double fx, double cy, double k3)
    {
        CameraSettings camera = SettingsReader.Read<CameraSettings>(
            CalibrationFile.Read(TestData.External($"real/camera/{file}")).Find("camera")!);
        Assert.Equal((width, fx, cy, k3), (camera.Width, camera.Fx, camera.Cy, camera.Distortion.K3));
    }

    [Theory]
    [InlineData("plumb_bob", "fov", "line 3: the distortion model is fov")]
    [InlineData("distortion_model: plumb_bob", "camera_model: omni", "line 3: the camera model is omni")]
    [InlineData("900, 0, 320, 0, 900, 240, 0, 0, 1", "900, 0, 0, 0, 900, 0, 320, 240, 1", "line 4: the camera matrix is transposed")]
    [InlineData("900, 0, 320, 0, 900, 240, 0, 0, 1", "0, 0, 0, 0, 0, 0, 0, 0, 0", "line 4: the camera matrix is all zeros")]
    [InlineData("-0.1", ".nan", "line 5: '.nan' in distortion_coefficients is not a number")]
    [InlineData("480", "480: 1", "line 2: this is not valid YAML")]
    [InlineData("900, 0, 320", "900, 2, 320", "line 4: the camera matrix")]
    [InlineData("0, 0, 0, 0]", "0, 0, 0, 0, 0.5]", "line 5: the distortion is not")]
    [InlineData("width: 640", "", "image_width is missing")]
    public void AnotherModelIsRefusedByName(string good, string bad, string message)
    {
        const string Text =
            "width: 640\nheight: 480\ndistortion_model: plumb_bob\nK: [900, 0, 320, 0, 900, 240, 0, 0, 1]\nD: [-0.1, 0, 0, 0, 0]\n";
        Assert.Contains(
            message, Assert.Throws<InputException>(() => CalibrationFile.Read(Write("a.yaml", Text.Replace(good, bad)))).Message);
    }

    private CameraSettings CameraOf(string text) =>
        SettingsReader.Read<CameraSettings>(CalibrationFile.Read(Write("a.yml", text)).Find("camera")!);

    private string Refusal(string text) => Assert.Throws<InputException>(() => CameraOf(text)).Message;
}
