using System.Text;

namespace SimCluster.Sales;

/// <summary>
/// The one place where the bytes of a sales file or scenario become text: by a byte-order mark, else by the encoding that the user named,
/// else as UTF-8. Other bytes are ambiguous, since each code page makes a different name of them.
/// </summary>
internal static class DecodedText
{
    private const int BufferSize = 1 << 16;

    static DecodedText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A strict reader throws <see cref="DecoderFallbackException"/> at bytes that do not fit. The other gives U+FFFD.</summary>
    public static StreamReader Open(Stream bytes, string? encoding = null, bool isStrict = true) => new(
        bytes,
        Encoding.GetEncoding(
            encoding ?? "utf-8", EncoderFallback.ExceptionFallback,
            isStrict ? DecoderFallback.ExceptionFallback : new DecoderReplacementFallback("\uFFFD")),
        detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);

    /// <summary>A strict reader fails a whole buffer ahead of its caller, so the place is found by reading again.</summary>
    public static long FirstBadLine(Stream bytes, string? encoding = null)
    {
        using StreamReader text = Open(bytes, encoding, isStrict: false);
        (long line, int previous) = (1, 0);
        for (int letter; (letter = text.Read()) is not (-1 or '\uFFFD'); previous = letter)
        {
            line += letter == '\r' || (letter == '\n' && previous != '\r') ? 1 : 0;
        }

        return line;
    }
}
