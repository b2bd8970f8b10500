using System.IO.Compression;
using System.Text;

namespace SimCluster.Sales;

/// <summary>A file's text from its start: unzipped if need be, and decoded by its byte-order mark, the user's word or its bytes.</summary>
internal sealed class DecodedText
{
    private const int BufferSize = 1 << 16;

    private readonly Stream _file;
    private readonly SalesReadOptions _options;
    private readonly Windows1252Fallback _fallback = new();

    static DecodedText()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // Without this, a download that was cut short reads as a complete, shorter file.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
    }

    public DecodedText(Stream file, bool isGzip, SalesReadOptions options)
    {
        (_file, _options) = (file, options);
        byte[] start = new byte[256];
        int length = Bytes(isGzip).ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        Encoding encoding = options.Encoding is { } name ? Named(name) : Guess(start.AsSpan(0, length));
        Reader = new StreamReader(Bytes(isGzip), encoding, detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: !isGzip);
    }

    public TextReader Reader { get; }

    public double ShareRead => (double)_file.Position / Math.Max(_file.Length, 1);

    public void AddNotes(NoteBook notes) => notes.Count(
        "windows_1252", _fallback.Uses, "Characters that are not UTF-8",
        $"They were read as Windows-1252. If names look wrong, give {_options.Spell("encoding")}.");

    private Stream Bytes(bool isGzip)
    {
        _file.Position = 0;
        return isGzip ? new GZipStream(_file, CompressionMode.Decompress, leaveOpen: true) : _file;
    }

    private Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(_options.Spell("encoding"), $"'{name}' is unknown. Use a name such as windows-1251 or shift_jis.");
        }
    }

    /// <summary>UTF-16 without a byte-order mark shows in the zero that is half of each Latin letter.</summary>
    private Encoding Guess(ReadOnlySpan<byte> start)
    {
        int[] zeros = new int[2];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return zeros[1] > start.Length / 4 ? Encoding.Unicode
            : zeros[0] > start.Length / 4 ? Encoding.BigEndianUnicode
            : start.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8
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
