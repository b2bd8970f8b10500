namespace SimCluster.Scenarios;

/// <summary>The values that a key takes, as JSON Schema and in words. It is plain text, which costs a run next to nothing.</summary>
internal sealed record Shape(string Json, string Words)
{
    public static Shape Name { get; } = new("""{"type": ["string", "number"]}""", "Text");

    public static Shape Text { get; } = new("""{"type": "string"}""", "Text");

    public static Shape Flag { get; } = new("""{"type": "boolean"}""", "`true` or `false`");

    public static Shape Number { get; } = new("""{"type": "number"}""", "A number");

    public static Shape Amount { get; } = new("""{"type": "number", "minimum": 0}""", "A number from 0");

    public static Shape Positive { get; } = new("""{"type": "number", "exclusiveMinimum": 0}""", "A number above 0");

    public static Shape Integer { get; } = new("""{"type": "integer"}""", "A whole number");

    public static Shape AnyList { get; } = new("""{"type": "array", "minItems": 1}""", "A list");

    public static Shape Duration { get; } =
        new("""{"anyOf": [{"type": "string", "pattern": "^([0-9.]+ *(ms|s|m|h) *)+$"}, {"enum": [0]}]}""", "A time, such as `1m30s`");

    /// <summary>One number, which may be drawn.</summary>
    public static Shape Drawn { get; } =
        Amount.Or(Map("distribution")) with { Words = "A number or a [distribution](#keys-of-distribution)" };

    public static Shape Signed { get; } = Number.Or(Map("distribution")) with { Words = Drawn.Words };

    /// <summary>A number that may be drawn, and may differ by period.</summary>
    public static Shape ByPeriod { get; } = Drawn.Or(Drawn.List()) with { Words = $"{Drawn.Words}, or a list of them by period" };

    public static Shape Levels { get; } = Amount.Or(Amount.List()) with { Words = "A number, or a list by period" };

    public static Shape Whole(long least, long most) =>
        new($$"""{"type": "integer", "minimum": {{least}}, "maximum": {{most}}}""", $"A whole number from {least:N0} to {most:N0}");

    public static Shape Between(double least, double most) =>
        new($$"""{"type": "number", "minimum": {{least}}, "maximum": {{most}}}""", $"A number from {least:N0} to {most:N0}");

    public static Shape OneOf(params IEnumerable<string> words) =>
        new($$"""{"enum": ["{{string.Join("\", \"", words)}}"]}""", $"`{string.Join("`, `", words)}`");

    /// <summary>A map with the keys of the <see cref="KeySet"/> of this name.</summary>
    public static Shape Map(string set) => new($$"""{"$ref": "#/definitions/{{set}}"}""", $"[{set}](#keys-of-{set})");

    public Shape Or(Shape other) => new($$"""{"anyOf": [{{Json}}, {{other.Json}}]}""", $"{Words}, or {Lowered(other.Words)}");

    public Shape List(int least = 1, int? most = null) => new(
        $$"""{"type": "array", "minItems": {{least}}, {{(most is null ? "" : $"\"maxItems\": {most}, ")}}"items": {{Json}}}""",
        $"A list, each {Lowered(Words)}");

    /// <summary>Narrows it by more rules of JSON Schema, which the key's meaning must then put in words.</summary>
    public Shape And(string rules) => this with { Json = $$"""{"allOf": [{{Json}}, {{rules}}]}""" };

    private static string Lowered(string words) => char.ToLowerInvariant(words[0]) + words[1..];
}
