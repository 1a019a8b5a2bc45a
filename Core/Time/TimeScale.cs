namespace Vbn.Core.Time;

internal enum TimeScale
{
    Utc,
    Tai,
    Tt,
    Tdb,
}
