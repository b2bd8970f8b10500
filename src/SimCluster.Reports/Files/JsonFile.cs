using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>Shorthand for System.Text.Json's writer. Its serializer would add reflection to the start-up of every run.</summary>
internal static class JsonFile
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

    /// <summary>One object on one line. The encoder escapes angle brackets, so the text is safe inside a script element.</summary>
    public static string ToText(Action<Utf8JsonWriter> writeProperties)
    {
        var text = new MemoryStream();
        WriteObject(text, writeProperties, default);
        return Encoding.UTF8.GetString(text.ToArray());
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

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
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
