using System.Globalization;

namespace Vbn.Formats.Shapes;

/// <summary>The words of one line in turn, with no copies. A shape has millions of lines.</summary>
internal struct LineWords(string line)
{
    private int place;

    /// <summary>Empty after the last.</summary>
    public ReadOnlySpan<char> Next()
    {
        while (place < line.Length && IsBlank(line[place]))
        {
            place++;
        }

        int start = place;
        while (place < line.Length && !IsBlank(line[place]))
        {
            place++;
        }

        return line.AsSpan(start, place - start);
    }

    public double NextNumber(MeshBuilder mesh) =>
        double.TryParse(Next(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        ? number
        : throw mesh.Fault("a number is missing, or is not one. Write each as in -1.25 or 3e-2, with spaces between them.");

    /// <summary>Some old tools end a file with a control character.</summary>
    private static bool IsBlank(char letter) => char.IsWhiteSpace(letter) || letter == '\x1A';
}
