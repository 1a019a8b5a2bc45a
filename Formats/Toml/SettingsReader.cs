using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Camera;
using Vbn.Core.Settings;
using Vbn.Core.Stars;
using Vbn.Core.Time;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;

namespace Vbn.Formats.Toml;

/// <summary>
/// Fills a settings record from TOML. An unknown key, a wrong type or an impossible value is refused with its place and key.
/// </summary>
internal static class SettingsReader
{
    /// <summary>Below this, a double holds every whole number exactly.</summary>
    private const double MaxExactWhole = 1e15;

    public static T Read<T>(TomlNode table, string prefix = "") => (T)ReadTable(typeof(T), table, prefix);

    public static object Read(Type type, TomlNode table) => ReadTable(type, table, "");

    /// <summary>One value that is not a table.</summary>
    public static T ReadChoice<T>(TomlNode node, string name)
        where T : Enum => (T)Choice(typeof(T), node, name);

    /// <summary>Refuses the first of a table's problems, if it has any.</summary>
    public static void Require(IEnumerable<SettingProblem> problems, TomlNode table, string prefix = "")
    {
        if (problems.FirstOrDefault() is { Path: not null } problem)
        {
            throw new InputException($"{Locate(table, problem.Path, prefix)} {problem.Message}.");
        }
    }

    /// <summary>Where a key was written, or else its table, followed by the key's name.</summary>
    /// <param name="propertyPath">Property names with dots between them.</param>
    public static string Locate(TomlNode table, string propertyPath, string prefix = "")
    {
        string key = SettingKey.NameOf(propertyPath);
        TomlNode deepest = key.Split('.').Aggregate(table, (node, part) => node.Find(part) ?? node);
        return $"{deepest.Place}: {prefix}{key}";
    }

    private static object ReadTable(Type type, TomlNode node, string prefix)
    {
        TomlTable table = node.Table ?? throw Wrong(node, prefix.TrimEnd('.'), $"a table, written [{prefix.TrimEnd('.')}]");
        if (type.IsAbstract)
        {
            return ReadTable(InstrumentKinds.TypeOf(type, node, prefix), node.Without([InstrumentKinds.Key]), prefix);
        }

        if (type == typeof(CameraSettings) && node.Find(FieldOfViewKey.Name) is { } field)
        {
            return WithFieldOfView(node, field, prefix);
        }

        object settings = Activator.CreateInstance(type) ?? throw new MissingMethodException(type.Name, "constructor");
        IEnumerable<KeyValuePair<string, TomlNode>> given = table.Where(entry => !entry.Value.IsFallback);
        if (settings is INamedTables named)
        {
            foreach ((string name, TomlNode value) in given)
            {
                named.Add(name.ToLowerInvariant(), ReadTable(type.GenericTypeArguments[0], value, $"{prefix}{name}."));
            }

            return settings;
        }

        string[] known = [.. SettingKey.Of(type).Select(key => key.Name)];
        foreach ((string name, TomlNode value) in given.Where(entry => !known.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)))
        {
            throw new InputException($"{value.Place}: unknown key {prefix}{name}. {Spelling.Suggest(name.ToLowerInvariant(), known)}");
        }

        Fill(settings, node, prefix);
        if (settings is ICameraTables { HasCameras: false } unused)
        {
            IEnumerable<string> present = unused.CameraTables.Where(name => node.Find(SettingKey.NameOf(name)) is { IsFallback: false });
            Require(present.Select(name => new SettingProblem(name, "needs a camera; add [camera], or leave it out")), node, prefix);
        }

        return settings;
    }

    /// <summary>A camera whose field of view stands for its focal length.</summary>
    private static CameraSettings WithFieldOfView(TomlNode table, TomlNode field, string prefix)
    {
        string name = prefix + FieldOfViewKey.Name;
        if (table.Find("fx") is not null)
        {
            throw new InputException($"{field.Place}: {name} stands for {prefix}fx. Give one of the two.");
        }

        bool isFisheye = table.Find("model") is { } model && ReadChoice<LensModel>(model, prefix + "model") == LensModel.Fisheye;
        double widestDeg = isFisheye ? CameraSettings.MaxFisheyeFieldDeg : CameraSettings.MaxFieldDeg;
        var angle = Angle.FromDegrees(Number(field, name, new(CameraSettings.MinFieldDeg, widestDeg)));
        TomlNode width = table.Find("width") ?? throw new InputException($"{table.Place}: {prefix}width is missing. Add it.");
        int widthPx = (int)Whole(width, prefix + "width", new(Frame.MinSidePx, Frame.MaxSidePx));

        // The rest of the table is checked with the focal length of a lens that has no distortion.
        double roughPx = CameraModel.FromFieldOfView(widthPx, widthPx, angle, isFisheye ? LensModel.Fisheye : default).FocalLengthPx.X;
        TomlNode withFocalLength = table.Without([FieldOfViewKey.Name]).Overlaid((field with { Value = roughPx }).NestedAt(["fx"]));
        return Read<CameraSettings>(withFocalLength, prefix).Spanning(angle);
    }

    /// <summary>From those keys of a table that are the record's.</summary>
    private static void Fill(object settings, TomlNode node, string prefix)
    {
        IReadOnlyList<SettingKey> keys = SettingKey.Own(settings.GetType());
        foreach (SettingKey key in keys)
        {
            object? usual = key.Property.GetValue(settings);
            if (key.IsInline && usual is not null)
            {
                Fill(usual, node, prefix);
            }
            else if (node.Find(key.Name) is { } value && !(value.IsFallback && usual is null))
            {
                object read = key.IsTable ? ReadTable(key.Type, value, $"{prefix}{key.Name}.") : ReadValue(key, value, prefix + key.Name);
                key.Property.SetValue(settings, read);
            }
        }

        if (keys.FirstOrDefault(key => key.IsRequired && node.Find(key.Name) is null) is { } missing)
        {
            string missingName = missing.IsTable ? $"[{prefix}{missing.Name}]" : prefix + missing.Name;
            throw new InputException($"{node.Place}: {missingName} is missing. Add it.");
        }

        if (settings is StarFileSettings catalog)
        {
            catalog.SetReader(() => StarFile.Load(catalog));
        }

        Require((settings as ICheckedSettings)?.Problems() ?? [], node, prefix);
    }

    private static object ReadValue(SettingKey key, TomlNode node, string name) => key.Type switch
    {
        { IsEnum: true } => Choice(key.Type, node, name),
        Type type when type == typeof(bool) => node.Value as bool? ?? throw Wrong(node, name, "true or false"),
        Type type when type == typeof(string) => Text(node, name),
        Type type when type == typeof(double) => Number(node, name, key.Range),
        Type type when type == typeof(int) => (int)Whole(node, name, key.Range),
        Type type when type == typeof(long) => Whole(node, name, key.Range),
        Type type when type == typeof(Epoch) => InputException.Parse(Text(node, name), IsoTime.Parse, $"{node.Place}: {name}"),
        Type type when type == typeof(Vec3) => Vec3.From(Numbers(node, name, 3, 3, "a list of 3 numbers")),
        Type type when type == typeof(Distortion) => ToDistortion(Numbers(node, name, 4, 5, "the list [k1, k2, p1, p2, k3]")),
        Type type when type == typeof(BodyList) && BodyList.AutoWord.Equals(node.Value as string, StringComparison.OrdinalIgnoreCase) =>
            BodyList.Auto,
        Type type when type == typeof(BodyList) =>
            new BodyList([.. Items(node, name, "a list of names").Select(item => ToBody(item, name))]),
        Type type when type == typeof(NameList) =>
            new NameList(
                [.. Items(node, name, "a list of names").Select(item => Text(item, $"each item of {name}").Trim().ToLowerInvariant())]),
        Type type when type == typeof(NumberList) =>
            new NumberList([.. Items(node, name, "a list of numbers").Select(item => Number(item, $"each item of {name}", key.Range))]),
        _ => throw new NotSupportedException($"No setting can be of type {key.Type}."),
    };

    private static Distortion ToDistortion(double[] values) =>
        new(values[0], values[1], values[2], values[3], values.ElementAtOrDefault(4));

    private static Body ToBody(TomlNode node, string name) =>
        InputException.Parse(node.Value is long naifId ? $"{naifId}" : Text(node, name), Body.Parse, $"{node.Place}: {name}");

    private static object Choice(Type type, TomlNode node, string name) =>
        Enum.GetValues(type).Cast<object>()
            .FirstOrDefault(choice => StoredJson.Name(choice).Equals((node.Value as string)?.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Wrong(node, name, string.Join(" or ", Enum.GetNames(type).Select(choice => $"\"{StoredJson.Name(choice)}\"")));

    private static string Text(TomlNode node, string name)
    {
        string text = node.Value as string ?? throw Wrong(node, name, "text in quotes");
        return InputFile.EncodingProblem(text) is { } problem ? throw new InputException($"{node.Place}: {name} {problem}.") : text;
    }

    private static double Number(TomlNode node, string name, WithinAttribute? range)
    {
        double number = node.Value switch { long whole => whole, double real => real, _ => double.NaN };
        return double.IsFinite(number) && !(number < range?.Min || number > range?.Max)
            ? number
            : throw Wrong(node, name, range is null ? "a finite number" : $"a number from {range.Min:G6} to {range.Max:G6}");
    }

    private static long Whole(TomlNode node, string name, WithinAttribute? range)
    {
        (double min, double max) = (range?.Min ?? int.MinValue, range?.Max ?? int.MaxValue);
        long? whole = node.Value switch
        {
            long given => given,
            double real when double.IsInteger(real) && Math.Abs(real) < MaxExactWhole => (long)real,
            _ => null,
        };
        if (whole >= min && whole <= max)
        {
            return whole.Value;
        }

        string expected = min == max ? $"{min}, the only value that this version knows" : $"a whole number from {min:G8} to {max:G8}";
        throw Wrong(node, name, expected);
    }

    private static double[] Numbers(TomlNode node, string name, int fewest, int most, string expected)
    {
        List<TomlNode> items = Items(node, name, expected);
        return items.Count >= fewest && items.Count <= most
            ? [.. items.Select(item => Number(item, $"each item of {name}", null))]
            : throw Wrong(node, name, expected);
    }

    private static List<TomlNode> Items(TomlNode node, string name, string expected) =>
        node.Value as List<TomlNode> ?? throw Wrong(node, name, expected);

    private static InputException Wrong(TomlNode node, string name, string expected) => new(
        $"{node.Place}: {name} must be {expected}, not {(node.Table is null ? TomlWriter.Value(node) : "a table")}.");
}
