using System.Text;
using System.Text.Unicode;

namespace SimCluster.Scenarios;

/// <summary>Reads a scenario file's text, however an editor or a shell saved it.</summary>
internal static class ScenarioText
{
    public static string Load(string path)
    {
        string text = Decode(BytesOf(path));
        return text.Contains('\0') ? throw new BadInputException(path, "This is not a text file. Give a scenario in YAML or JSON.") : text;
    }

    private static byte[] BytesOf(string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(path, Directory.Exists(path)
                ? "This is a folder. Give the scenario file in it."
                : "There is no such file. Check the path, or write a scenario with: simcluster init");
        }

        try
        {
            // A pipe has no length, so the limit is kept by reading one byte past it.
            using FileStream file = File.OpenRead(path);
            byte[] bytes = GC.AllocateUninitializedArray<byte>(Limits.ScenarioBytes + 1);
            int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length > Limits.ScenarioBytes ? throw new BadInputException(path, Limits.TooLarge) : bytes[..length];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(path, $"The file cannot be read. {failure.Message}");
        }
    }

    private static string Decode(byte[] bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }
}
