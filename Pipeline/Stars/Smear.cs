using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing.Fitting;

namespace Vbn.Pipeline.Stars;

/// <summary>The trail that one exposure's turn gives a point anywhere in the image. A trail does not show which way it was drawn.</summary>
/// <param name="TurnRad">About the camera's axes.</param>
internal sealed record Smear(CameraModel Camera, Vec3 TurnRad, double SigmaPx)
{
    /// <summary>A shorter trail is fitted as well by a round spot.</summary>
    private const double LeastLengthPx = 1.5;

    /// <summary>A shorter trail, in the spot's deviations, may be a lens's oval spot. It needs this much skew to bear it out.</summary>
    private const double OvalLengthSigmas = 6, LeastSkewPx = 0.5;

    /// <summary>A trail agrees with a turn within this much, and this share of its length.</summary>
    private const double AgreementPx = 0.7, AgreementShare = 0.1;

    private const int FewestTrails = 4;

    /// <summary>The turn that most of some bright stars' trails agree on. Null if there is none, or they are points.</summary>
    public static Smear? Of(CameraModel camera, IReadOnlyList<Trail> trails)
    {
        if (trails.Count < FewestTrails || !AreOfATurn(camera, trails))
        {
            return null;
        }

        // Any two trails give a turn, for each of the two ways in which the second may run.
        var none = new Smear(camera, default, trails.Select(trail => trail.SigmaPx).Median());
        IEnumerable<Smear> candidates =
            from first in trails.Index()
            from second in trails.Skip(first.Index + 1)
            from sign in new[] { 1, -1 }
            select none.FittedTo([first.Item, second with { Heading = sign * second.Heading }]);
        Trail[] agreeing = candidates.Select(candidate => candidate.Agreeing(trails)).MaxBy(group => group.Length) ?? [];
        return agreeing.Length >= Math.Max(FewestTrails, trails.Count / 2) ? none.FittedTo(agreeing) : null;
    }

    public Trail At(Pixel place)
    {
        Pixel travel = ByTurn(place) * TurnRad;
        return travel.Length > 0.1 ? new(place, 1 / travel.Length * travel, travel.Length, SigmaPx) : new(place, new(1, 0), 0.1, SigmaPx);
    }

    private static bool AreOfATurn(CameraModel camera, IReadOnlyList<Trail> trails)
    {
        double lengthPx = trails.Select(trail => trail.LengthPx).Median();
        double sigmaPx = trails.Select(trail => trail.SigmaPx).Median();
        double skewPx = (camera.Project(camera.Shutter.After(camera.Centre.Y, Vec3.UnitZ)) - camera.Project(Vec3.UnitZ)).Length;
        return lengthPx >= LeastLengthPx && (lengthPx >= OvalLengthSigmas * sigmaPx || skewPx >= LeastSkewPx);
    }

    private PixelJacobian ByTurn(Pixel place)
    {
        Vec3 direction = Camera.Direction(place);
        PixelJacobian byDirection = Camera.ProjectionJacobian(direction);
        return new(byDirection.OfX.Cross(direction), byDirection.OfY.Cross(direction));
    }

    private Smear FittedTo(IEnumerable<Trail> trails)
    {
        Matrix3 information = default;
        Vec3 gradient = default;
        foreach (Trail trail in trails)
        {
            (Vec3 ofX, Vec3 ofY) = ByTurn(trail.Centre);
            information += Matrix3.Outer(ofX, ofX) + Matrix3.Outer(ofY, ofY);
            gradient += trail.LengthPx * (trail.Heading.X * ofX + trail.Heading.Y * ofY);
        }

        return this with { TurnRad = information.Inverse() * gradient };
    }

    /// <summary>Each with its heading along this turn's.</summary>
    private Trail[] Agreeing(IEnumerable<Trail> trails) =>
    [
        .. from trail in trails
           let travel = ByTurn(trail.Centre) * TurnRad
           let heading = travel.X * trail.Heading.X + travel.Y * trail.Heading.Y < 0 ? -1 * trail.Heading : trail.Heading
           where (trail.LengthPx * heading - travel).Length < AgreementPx + AgreementShare * trail.LengthPx
           select trail with { Heading = heading },
    ];
}
