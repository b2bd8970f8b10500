using System.Text;

namespace SimCluster.Sales;

/// <summary>
/// The one place where the bytes of a sales file or scenario become text. It uses no detection library, because UTF.Unknown and Ude
/// both misread ordinary files: "£1 bag" in Windows-1252 becomes Chinese, and UTF-16 without a byte-order mark is never found.
/// </summary>
internal sealed class DecodedText
{
    private const int BufferSize = 1 << 16;

    private readonly Windows1252Fallback _fallback = new();

    static DecodedText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="openBytes">Gives the bytes from their start, each time it is called.</param>
    /// <param name="encoding">The name of the encoding, if the user gave one.</param>
    public DecodedText(Func<Stream> openBytes, string? encoding = null)
    {
        Encoding chosen = encoding is null ? Guess(openBytes()) : Encoding.GetEncoding(encoding);
        Reader = new StreamReader(openBytes(), chosen, detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);
    }

    public TextReader Reader { get; }

    public long Windows1252Characters => _fallback.Uses;

    /// <summary>In UTF-16, every other byte of Latin text is zero.</summary>
    private Encoding Guess(Stream bytes)
    {
        Span<byte> start = stackalloc byte[256];
        start = start[..bytes.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        int[] zeros = new int[2];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        // The reader follows a byte-order mark by itself.
        return start is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] ? Encoding.UTF8
            : zeros[1] > start.Length / 4 ? Encoding.Unicode
            : zeros[0] > start.Length / 4 ? Encoding.BigEndianUnicode
            : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, _fallback);
    }

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, so one pass serves both, however late the first accent comes.</summary>
    private sealed class Windows1252Fallback : DecoderFallback
    {
        public long Uses { get; private set; }

        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

        private sealed class Letters(Windows1252Fallback owner) : DecoderFallbackBuffer
        {
            private readonly Encoding _windows1252 = Encoding.GetEncoding(1252);
            private string _letters = "";
            private int _next;

            public override int Remaining => _letters.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_letters, _next) = (_windows1252.GetString(bytesUnknown), 0);
                owner.Uses += _letters.Length;
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _letters[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && _next-- > 0;
        }
    }
}
