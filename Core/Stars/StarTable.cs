namespace Vbn.Core.Stars;

/// <summary>A catalogue's stars, brightest first, and the means to find those in a cone. Safe to share between threads.</summary>
internal sealed class StarTable
{
    /// <summary>
    /// An added star this close to a bundled one is the same star. It allows for a catalogue that gives no epoch, and so is off by
    /// <see cref="UnknownEpochYears"/> of the star's motion.
    /// </summary>
    private const double SameStarArcsec = 2, UnknownEpochYears = 25;

    /// <summary>Two bands may differ by this much for one star. A neighbour that is fainter still is another star.</summary>
    private const double SameStarMagnitudes = 3;

    private readonly Star[] stars;
    private readonly Lazy<SkyGrid> grid;

    /// <param name="stars">Brightest first.</param>
    public StarTable(Star[] stars, Angle maxProperMotionPerYear)
    {
        this.stars = stars;
        MaxProperMotionPerYear = maxProperMotionPerYear;
        grid = new(() => new(stars, default));
    }

    public ReadOnlySpan<Star> Stars => stars;

    /// <summary>At J2000.</summary>
    public SkyGrid Grid => grid.Value;

    /// <summary>No star moves faster.</summary>
    public Angle MaxProperMotionPerYear { get; }

    /// <summary>How many of the stars are at least this bright.</summary>
    public int CountTo(double magnitude) => CountTo(stars, magnitude);

    /// <param name="stars">Brightest first.</param>
    public static int CountTo(ReadOnlySpan<Star> stars, double magnitude)
    {
        int start = 0;
        int end = stars.Length;
        while (start < end)
        {
            int middle = (start + end) / 2;
            if (stars[middle].Magnitude > magnitude)
            {
                end = middle;
            }
            else
            {
                start = middle + 1;
            }
        }

        return start;
    }

    /// <summary>The stars that lie in a cone at some time, brightest first.</summary>
    public List<Star> Within(Vec3 axis, Angle radius, Epoch epoch)
    {
        double driftRad = Math.Abs(epoch.JulianYearsSinceJ2000) * MaxProperMotionPerYear.Radians;
        List<int> near = [];
        Grid.FindWithin(axis, Angle.FromRadians(radius.Radians + driftRad), near);
        near.Sort();
        double cosRadius = Math.Cos(Math.Min(radius.Radians, Math.PI));
        return [.. near.Select(index => stars[index]).Where(star => star.DirectionAt(epoch).Dot(axis) >= cosRadius)];
    }

    /// <summary>
    /// These stars and others. A star that both list is kept once: as added if its motion is given there, and otherwise as it is here,
    /// where it is known at every epoch.
    /// </summary>
    public StarTable With(IReadOnlyList<Star> added)
    {
        double ToleranceRad(in Star own) =>
            Angle.FromArcseconds(SameStarArcsec).Radians + UnknownEpochYears * own.ProperMotionRadPerYear.Length;

        Angle reach = Angle.FromRadians(Angle.FromArcseconds(SameStarArcsec).Radians + UnknownEpochYears * MaxProperMotionPerYear.Radians);
        Star[] merged = new Star[stars.Length + added.Count];
        stars.CopyTo(merged, 0);
        int count = stars.Length;
        bool[] isPaired = new bool[stars.Length];
        double fastest = MaxProperMotionPerYear.Radians;
        List<int> near = [];
        foreach (Star star in added)
        {
            fastest = Math.Max(fastest, star.ProperMotionRadPerYear.Length);
            int twin = -1;
            if (star.Magnitude < stars[^1].Magnitude + SameStarMagnitudes)
            {
                Grid.FindWithin(star.DirectionJ2000, reach, near);
                foreach (int own in near)
                {
                    if (!isPaired[own] && (stars[own].DirectionJ2000 - star.DirectionJ2000).Length < ToleranceRad(stars[own])
                        && Math.Abs(stars[own].Magnitude - star.Magnitude) < SameStarMagnitudes)
                    {
                        twin = own;
                    }
                }
            }

            if (twin < 0)
            {
                merged[count++] = star;
                continue;
            }

            isPaired[twin] = true;
            if (star.ProperMotionRadPerYear != default)
            {
                merged[twin] = star with { Hip = stars[twin].Hip, ColourBv = stars[twin].ColourBv };
            }
        }

        Array.Resize(ref merged, count);
        Array.Sort(Array.ConvertAll(merged, star => star.Magnitude), merged);
        return new(merged, Angle.FromRadians(fastest));
    }
}
