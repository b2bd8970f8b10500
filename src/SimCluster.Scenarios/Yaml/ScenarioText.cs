using System.Text;

namespace SimCluster.Scenarios;

/// <summary>Reads a scenario file's text, however an editor or a shell saved it.</summary>
internal static class ScenarioText
{
    public static string Load(string path)
    {
        byte[] bytes = BytesOf(path);
        string text = Decode(bytes, path).TrimStart('\uFEFF');
        return text.Contains('\0') ? throw new BadInputException(path, "This is not a text file. Give a scenario in YAML or JSON.") : text;
    }

    private static string Decode(byte[] bytes, string path)
    {
        try
        {
            using StreamReader text = DecodedText.Open(new MemoryStream(bytes));
            return text.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            throw new BadInputException(
                path, DecodedText.FirstBadLine(new MemoryStream(bytes)), "This line is not UTF-8 text. Save the scenario as UTF-8.");
        }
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
}
