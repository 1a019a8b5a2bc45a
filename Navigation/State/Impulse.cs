using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.State;

/// <summary>An instant change of the velocity, with the uncertainty that it adds to each axis of the position and the velocity.</summary>
internal sealed record Impulse(Epoch Epoch, Vec3 DeltaVKmS, double SigmaKm, double SigmaKmS)
{
    /// <summary>Of a manoeuvre. Null for a covariance inflation, by which a filter recovers.</summary>
    public string? Name { get; init; }

    /// <summary>With it, <see cref="SigmaKmS"/> is along the change alone.</summary>
    public double? SigmaAcrossKmS { get; init; }

    public Matrix3 VelocityCovariance
    {
        get
        {
            Matrix3 root = new BurnError(SigmaKmS, SigmaAcrossKmS ?? SigmaKmS).Root(DeltaVKmS);
            return root * root;
        }
    }

    /// <summary>What it adds to the covariance of a whole state.</summary>
    public Matrix<double> NoiseIn(StateLayout layout)
    {
        Matrix<double> noise = Dense.Zeros(layout.Size, layout.Size);
        Matrix3 ofVelocity = VelocityCovariance;
        int position = layout.PlaceOf(StateBlock.Orbit).Start, velocity = position + 3;
        noise.SetSubMatrix(position, position, Matrix<double>.Build.DenseDiagonal(3, SigmaKm * SigmaKm));
        noise.SetSubMatrix(velocity, velocity, Matrix<double>.Build.Dense(3, 3, (row, column) => ofVelocity[row, column]));
        return noise;
    }
}
