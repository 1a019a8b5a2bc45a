using System.Runtime.CompilerServices;

namespace Vbn.Core.Geometry;

internal readonly record struct Matrix3(Vec3 Row0, Vec3 Row1, Vec3 Row2)
{
    public static Matrix3 Identity => new(Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);

    public Vec3 Diagonal => new(Row0.X, Row1.Y, Row2.Z);

    public double Determinant => Row0.Dot(Row1.Cross(Row2));

    public double this[int row, int column] => (row == 0 ? Row0 : row == 1 ? Row1 : Row2)[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator +(in Matrix3 left, in Matrix3 right) =>
        new(left.Row0 + right.Row0, left.Row1 + right.Row1, left.Row2 + right.Row2);

    public static Matrix3 operator -(in Matrix3 left, in Matrix3 right) => left + -1 * right;

    public static Matrix3 operator *(double scale, in Matrix3 matrix) => new(scale * matrix.Row0, scale * matrix.Row1, scale * matrix.Row2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(in Matrix3 matrix, Vec3 column) =>
        new(matrix.Row0.Dot(column), matrix.Row1.Dot(column), matrix.Row2.Dot(column));

    public static Vec3 operator *(Vec3 row, in Matrix3 matrix) => row.X * matrix.Row0 + row.Y * matrix.Row1 + row.Z * matrix.Row2;

    public static Matrix3 operator *(in Matrix3 left, in Matrix3 right) => new(left.Row0 * right, left.Row1 * right, left.Row2 * right);

    public static Matrix3 OfDiagonal(Vec3 diagonal) => new(diagonal.X * Vec3.UnitX, diagonal.Y * Vec3.UnitY, diagonal.Z * Vec3.UnitZ);

    public static Matrix3 From(Func<int, int, double> element) => new(
        new(element(0, 0), element(0, 1), element(0, 2)),
        new(element(1, 0), element(1, 1), element(1, 2)),
        new(element(2, 0), element(2, 1), element(2, 2)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 Outer(Vec3 column, Vec3 row) => new(column.X * row, column.Y * row, column.Z * row);

    /// <summary>The matrix that takes any v to <paramref name="vector"/> × v.</summary>
    public static Matrix3 Cross(Vec3 vector) => new(new(0, -vector.Z, vector.Y), new(vector.Z, 0, -vector.X), new(-vector.Y, vector.X, 0));

    /// <summary>Projects onto the plane normal to a unit vector.</summary>
    public static Matrix3 Across(Vec3 direction) => Identity - Outer(direction, direction);

    public Matrix3 Transposed() => new(new(Row0.X, Row1.X, Row2.X), new(Row0.Y, Row1.Y, Row2.Y), new(Row0.Z, Row1.Z, Row2.Z));

    public Matrix3 Inverse() => (1 / Determinant) * new Matrix3(Row1.Cross(Row2), Row2.Cross(Row0), Row0.Cross(Row1)).Transposed();
}
