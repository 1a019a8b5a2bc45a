namespace Vbn.Core.Settings;

// A settings record is one TOML table, and each settable property a key: SigmaPositionKm is sigma_position_km.

/// <summary>The values that a number may take, ends included.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WithinAttribute(double min, double max) : Attribute
{
    public double Min { get; } = min;

    public double Max { get; } = max;
}

/// <summary>The keys of this record are written in the table that holds it, and not in one of their own.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InlineAttribute : Attribute;

/// <summary>Registers a kind of instrument, which a table names as in <c>kind = "camera"</c>.</summary>
/// <param name="tables">The settings of the instrument, and those of its true sensor.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class InstrumentKindAttribute(string name, params Type[] tables) : Attribute
{
    public string Name { get; } = name;

    public IReadOnlyList<Type> Tables { get; } = tables;
}

/// <summary>Settings with tables that only a camera needs. Without one, those tables are not written, and are refused.</summary>
internal interface ICameraTables
{
    bool HasCameras { get; }

    /// <summary>The names of their properties.</summary>
    IEnumerable<string> CameraTables { get; }
}

/// <summary>A fault that a key's own range cannot show.</summary>
/// <param name="Path">The property at fault, with dots between tables.</param>
/// <param name="Message">What is wrong and what to do, to follow the key's name.</param>
internal readonly record struct SettingProblem(string Path, string Message);

/// <summary>Settings whose keys must agree with one another.</summary>
internal interface ICheckedSettings
{
    IEnumerable<SettingProblem> Problems();
}
