using Vbn.Core.Geometry;

namespace Vbn.Core;

/// <summary>A change of axes. As an attitude, it turns ICRF coordinates into camera coordinates.</summary>
public readonly record struct Rotation
{
    internal Rotation(Matrix3 matrix) => Matrix = matrix;

    /// <summary>No turn at all.</summary>
    public static Rotation Identity => new(Matrix3.Identity);

    /// <summary>J2000 ecliptic to ICRF, with the obliquity 84381.448″ that SPICE and Horizons use.</summary>
    public static Rotation EclipticToIcrf { get; } = FromVector(Angle.FromArcseconds(84381.448).Radians * Vec3.UnitX);

    /// <summary>For an attitude, the camera's z axis in ICRF.</summary>
    public Vec3 Boresight => Matrix.Row2;

    internal Matrix3 Matrix { get; }

    /// <summary>False for <c>default</c>, and for one that is not finite.</summary>
    internal bool IsProper => Math.Abs(Matrix.Determinant - 1) < 1e-6;

    /// <summary>A vector's coordinates on the new axes.</summary>
    public static Vec3 operator *(in Rotation rotation, Vec3 vector) => rotation.Matrix * vector;

    /// <summary><paramref name="first"/>, then <paramref name="second"/>.</summary>
    public static Rotation operator *(in Rotation second, in Rotation first) => new(second.Matrix * first.Matrix);

    /// <summary>Turns vectors right-handedly about the given one, by its length in radians (Rodrigues' formula).</summary>
    internal static Rotation FromVector(Vec3 radians)
    {
        double angle = radians.Length;
        if (angle == 0)
        {
            return Identity;
        }

        Matrix3 cross = Matrix3.Cross(radians / angle);
        return new(Matrix3.Identity + Math.Sin(angle) * cross + (1 - Math.Cos(angle)) * (cross * cross));
    }

    /// <summary>The attitude that looks along a direction, with decreasing y at a position angle east of north.</summary>
    public static Rotation LookingAt(Vec3 direction, Angle upPositionAngle)
    {
        Vec3 boresight = direction.Normalized();
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(boresight);
        Vec3 down = -(Math.Cos(upPositionAngle.Radians) * north + Math.Sin(upPositionAngle.Radians) * east);
        return new(new Matrix3(down.Cross(boresight), down, boresight));
    }

    /// <summary>The inverse of <see cref="ToQuaternion"/>. The quaternion need not be of unit length.</summary>
    public static Rotation FromQuaternion(double scalar, Vec3 vector) =>
        FromVector(vector == default ? default : 2 * Math.Atan2(vector.Length, scalar) * vector.Normalized());

    /// <summary>The change back.</summary>
    public Rotation Inverse() => new(Matrix.Transposed());

    /// <summary>The rotation vector, on the new axes, that takes this attitude to another.</summary>
    internal Vec3 TurnTo(in Rotation other)
    {
        (double scalar, Vec3 vector) = (other * Inverse()).ToQuaternion();
        return vector == default ? default : 2 * Math.Atan2(vector.Length, scalar) * vector.Normalized();
    }

    /// <summary>The principal angle of the turn between two attitudes.</summary>
    public Angle AngleTo(in Rotation other)
    {
        (double scalar, Vec3 vector) = (this * other.Inverse()).ToQuaternion();
        return Angle.FromRadians(2 * Math.Atan2(vector.Length, scalar));
    }

    /// <summary>The Hamilton quaternion q with a scalar part of at least 0 for which q v q* equals this rotation of v.</summary>
    public (double Scalar, Vec3 Vector) ToQuaternion()
    {
        Matrix3 m = Matrix;
        double trace = m[0, 0] + m[1, 1] + m[2, 2];
        var skew = new Vec3(m[2, 1] - m[1, 2], m[0, 2] - m[2, 0], m[1, 0] - m[0, 1]);

        // Each candidate is q times four times one of its parts; the largest part loses least (Shepperd 1978).
        (double scalar, Vec3 vector) = (1 + trace, skew);
        double largest = scalar;
        Matrix3 products = m + m.Transposed() + (1 - trace) * Matrix3.Identity;
        for (int axis = 0; axis < 3; axis++)
        {
            if (products[axis, axis] > largest)
            {
                largest = products[axis, axis];
                (scalar, vector) = (skew[axis], new Vec3(products[axis, 0], products[axis, 1], products[axis, 2]));
            }
        }

        double norm = Math.CopySign(Math.Sqrt(scalar * scalar + vector.LengthSquared), scalar);
        return (scalar / norm, vector / norm);
    }
}
