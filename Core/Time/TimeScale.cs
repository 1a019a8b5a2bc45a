namespace Vbn.Core;

internal enum TimeScale
{
    Utc,
    Tai,
    Tt,
    Tdb,
}
