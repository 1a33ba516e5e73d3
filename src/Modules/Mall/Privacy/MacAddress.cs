using System.Globalization;

namespace LiveInsight.Mall;

internal static class MacAddress
{
    private const string Separators = ":-. _";
    private const int Digits = 12;

    /// <summary>
    /// Reads pairs (with or without their leading zeros), Cisco's three groups of four, or twelve bare digits.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out long address)
    {
        address = 0;
        text = text is ['0', 'x' or 'X', .. var bare] ? bare : text;
        if (text.Length is < 11 or > 17)
        {
            return false;
        }

        var groups = text.CountAny(Separators) + 1;
        if (Digits % groups != 0)
        {
            return false;
        }

        var width = Digits / groups;
        foreach (var range in text.SplitAny(Separators))
        {
            var group = text[range];
            if (group.Length > width || (group.Length < width && width != 2)
                || !long.TryParse(group, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value))
            {
                return false;
            }

            address = (address << (4 * width)) | value;
        }

        return true;
    }

    /// <summary>Phones make up addresses with the "locally administered" bit set.</summary>
    public static bool IsRandomised(long address) => (address & (2L << 40)) != 0;
}
