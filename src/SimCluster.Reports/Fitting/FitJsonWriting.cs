using System.Text.Encodings.Web;
using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>Shorthand for System.Text.Json's writer, for the summary of fit.</summary>
internal static partial class JsonFile
{
    private const int MostPendingBytes = 64 * 1024;

    /// <summary>Writes an indented file of one object, whose properties <paramref name="writeProperties"/> supplies.</summary>
    public static void Write(string path, Action<Utf8JsonWriter> writeProperties)
    {
        using var file = OutputFile.Create(path);

        // The relaxed encoder leaves accents and apostrophes readable. It is unsafe only inside a page.
        WriteObject(
            file, writeProperties, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        file.Write("\n"u8);
    }

    /// <summary>JSON has no infinity or NaN, so they are null.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
            if (json.BytesPending > MostPendingBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private static void WriteObject(Stream output, Action<Utf8JsonWriter> writeProperties, JsonWriterOptions options)
    {
        // Not disposed: that would flush again, and hide the error of a full disk behind another.
        var json = new Utf8JsonWriter(output, options);
        json.WriteStartObject();
        writeProperties(json);
        json.WriteEndObject();
        json.Flush();
    }
}
