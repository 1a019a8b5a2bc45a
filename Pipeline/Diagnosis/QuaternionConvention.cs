using Vbn.Core;

namespace Vbn.Pipeline.Diagnosis;

/// <summary>One way in which quaternions may have been written, and how to undo it.</summary>
internal sealed record QuaternionConvention(bool IsScalarLast, bool IsInverse)
{
    public static IReadOnlyList<QuaternionConvention> Others { get; } = [new(true, false), new(false, true), new(true, true)];

    public string Account => (IsScalarLast, IsInverse) switch
    {
        (true, false) => "scalar-last",
        (false, true) => "turning the camera's axes into ICRF",
        _ => "scalar-last, and turning the camera's axes into ICRF",
    };

    public const string Cure = "In frames.csv, qw is the scalar, and the quaternion turns ICRF into the camera's axes.";

    /// <summary>What the four numbers mean in this convention, given what they were read as.</summary>
    public Rotation Meant(in Rotation asRead)
    {
        (double first, Vec3 rest) = asRead.ToQuaternion();
        Rotation rotation = IsScalarLast ? Rotation.FromQuaternion(rest.Z, new(first, rest.X, rest.Y)) : asRead;
        return IsInverse ? rotation.Inverse() : rotation;
    }
}
