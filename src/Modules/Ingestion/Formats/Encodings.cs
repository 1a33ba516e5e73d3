using System.Text;
using System.Text.Unicode;

namespace LiveInsight.Ingestion;

/// <summary>Tells a text's encoding from its first bytes.</summary>
internal static class Encodings
{
    /// <summary>UTF-8 that reads a stray byte as Windows-1252, for files that were edited on two systems.</summary>
    public static readonly Encoding Utf8Text =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());

    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode,
            new UTF32Encoding(bigEndian: true, byteOrderMark: true)];

    // Western, Central European, DOS, Mac, Cyrillic, Greek, Japanese, Korean, Chinese. The first wins a tie.
    private static readonly (int Page, string Common)[] CodePages =
    [
        (1252, "àáâãäåæçèéêëíîïñóôõöøùúûüßœìò€£°ºª®™’‘“”–—«»\u00A0"),
        (1250, "áäąćčďéęěíłńňóöőřśšťúüůűýźżžăâîşţ€"),
        (850, "àáâãäåçèéêëíîïñóôõöùúûüß£"),
        (10000, "àáâãäåçèéêëíîïñóôõöùúûüß£€’"),
        (1251, "оеаинтсрвлкмдпуяыьгзбчйхжшюціє№"),
        (1253, "αοιετσνηυρπκμλωδγχθφβάέήίόύώς€"),
        (932, "日本店商品円数量金額単価売上時間名東京大阪"),
        (949, "이의가에는을상품수량금액단매장일자시간서울점커피"),
        (936, "的商品数量金额单价日期时间店名称销售上海北京门号类"),
    ];

    /// <summary>The encoding, and the length of its byte-order mark.</summary>
    public static (Encoding Encoding, int Start) Detect(ReadOnlySpan<byte> head, string? stated)
    {
        foreach (var marked in Marked)
        {
            if (head.StartsWith(marked.Preamble))
            {
                return (marked == Encoding.UTF8 ? Utf8Text : marked, marked.Preamble.Length);
            }
        }

        return (stated is not null ? Named(stated) : Unmarked(head), 0);
    }

    public static Encoding Named(string name)
    {
        var provider = CodePagesEncodingProvider.Instance;
        return (int.TryParse(name.AsSpan().TrimStart("cpCP"), out var page) && page is > 0 and < 65_536
            ? provider.GetEncoding(page)
            : provider.GetEncoding(name))
            ?? Letters.Key(name) switch
            {
                "utf8" or "ascii" => Utf8Text,
                "utf16" or "utf16le" => Encoding.Unicode,
                "utf16be" => Encoding.BigEndianUnicode,
                "latin1" or "iso88591" => Encoding.Latin1,
                _ => throw new UsageException(
                    $"'{name}' is not an encoding. Use a name such as utf-8, windows-1252 or shift_jis."),
            };
    }

    private static Encoding Unmarked(ReadOnlySpan<byte> head)
    {
        if (head is [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..])
        {
            return head[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        // The head may end in the middle of a character.
        var whole = head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)];
        if (Utf8.IsValid(whole))
        {
            return Utf8Text;
        }

        var asUtf8 = Encoding.UTF8.GetString(whole);
        if (asUtf8.Count(letter => letter is > '\u007F' and not '\uFFFD') >= asUtf8.Count(letter => letter == '\uFFFD'))
        {
            return Utf8Text;
        }

        var bytes = whole.ToArray();
        var best = CodePages
            .Where(page => IsWellFormed(page.Page, bytes))
            .MaxBy(page => Likelihood(CodePagesEncodingProvider.Instance.GetEncoding(page.Page)!, bytes, page.Common));
        return best.Page == 1252 ? Utf8Text : CodePagesEncodingProvider.Instance.GetEncoding(best.Page)!;
    }

    /// <summary>
    /// A two-byte page would take a Western accent for half a character, and swallow the separator after it.
    /// </summary>
    private static bool IsWellFormed(int page, byte[] bytes)
    {
        var strict = CodePagesEncodingProvider.Instance.GetEncoding(page, EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback("\uFFFD"))!;
        return strict.IsSingleByte || !strict.GetString(bytes).Contains('\uFFFD', StringComparison.Ordinal);
    }

    /// <summary>
    /// Counts the letters that the page's languages use, where they would stand: accents among plain letters, other
    /// scripts in runs.
    /// </summary>
    private static int Likelihood(Encoding encoding, byte[] bytes, string common)
    {
        var text = $" {encoding.GetString(bytes)} ";
        var score = 0;
        for (var index = 1; index < text.Length - 1; index++)
        {
            var (before, letter, after) = (text[index - 1], text[index], text[index + 1]);
            if (char.IsAscii(letter))
            {
                continue;
            }

            var isCommon = common.Contains(char.ToLowerInvariant(letter), StringComparison.Ordinal)
                || (encoding.CodePage == 932 && letter is >= 'ぁ' and <= 'ー');
            var inPlace = !char.IsLetter(letter)
                ? !(char.IsLetter(before) && char.IsLetter(after)) || letter is '’' or '\u00A0'
                : letter < '\u0250'
                    ? char.IsAsciiLetter(before) || char.IsAsciiLetter(after)
                        || (char.IsAscii(before) && char.IsAscii(after))
                : !char.IsAsciiLetter(before) && !char.IsAsciiLetter(after)
                    && !(char.IsAscii(before) && char.IsAscii(after));
            score += char.IsUpper(letter) && char.IsLower(before) ? -8
                : !inPlace ? -2
                : encoding.IsSingleByte ? isCommon ? 2 : letter < '\u0250' && encoding.CodePage == 1252 ? 0 : -2
                : isCommon ? 8
                : encoding.CodePage == 949 ? letter is >= '가' and <= '힣' ? 3 : -6
                : letter is >= '一' and <= '鿿' ? 2 : -2;
        }

        return score;
    }

    private sealed class WesternFallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (text, next) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious() => next > 0 && --next >= 0;

            public override void Reset() => (text, next) = ("", 0);
        }
    }
}
