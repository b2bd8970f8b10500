using System.CommandLine;

namespace SimCluster.Cli;

internal static class InitCommand
{
    public static Command Create()
    {
        var example = new Argument<string>("EXAMPLE")
        {
            Description = "Which one to write; see --list.",
            DefaultValueFactory = _ => "quickstart",
        };
        var list = new Option<bool>("--list") { Description = "List the examples, and write nothing." };
        var output = new Option<string>("--out")
        {
            HelpName = "FILE",
            Description = "The file to write, or its folder. Default: EXAMPLE.yaml.",
        };
        var schema = new Option<bool>("--schema")
        {
            Description = "Also write the JSON Schema, which gives editors completion and checks.",
        };
        var force = new Option<bool>("--force") { Description = "Replace files that are already there." };
        var command = new Command("init", "Write a commented scenario to start from.") { example, list, output, schema, force };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(list))
            {
                TextTable.Print(["Example", "Shows"], Example.All.Select(one => new[] { one.Name, one.Description }), textColumns: 2);
            }
            else
            {
                Write(Find(parsed.GetValue(example)!), parsed.GetValue(output), parsed.GetValue(schema), parsed.GetValue(force));
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static Example Find(string name) =>
        Example.All.FirstOrDefault(example => name == example.Name || name == $"{example.Name}.yaml") ?? throw new BadInputException(
            "init",
            $"There is no example {Wording.Quote(name)}. {Wording.Suggest(name, [.. Example.All.Select(example => example.Name)])} " +
            "To choose the file's name, use --out.");

    private static void Write(Example example, string? output, bool withSchema, bool force)
    {
        bool isFolder = string.IsNullOrEmpty(output) || Directory.Exists(output) || Path.EndsInDirectorySeparator(output);
        string path = isFolder ? Path.Combine(output ?? "", $"{example.Name}.yaml") : output!, folder = Path.GetDirectoryName(path) ?? "";
        string modeline = withSchema ? $"# yaml-language-server: $schema={ScenarioSchema.FileName}\n" : "";
        IEnumerable<(string Path, string Text)> beside = withSchema
            ? example.SalesFiles.Append((ScenarioSchema.FileName, ScenarioSchema.For(LearnerCatalog.ForScenarios)))
            : example.SalesFiles;

        // Examples share these files, so one that is already there and unchanged is no obstacle.
        (string Path, string Text)[] files =
        [
            (path, modeline + example.Yaml),
            .. beside.Select(file => (Path: Path.Combine(folder, file.Path), file.Text))
                .Where(file => !File.Exists(file.Path) || File.ReadAllText(file.Path) != file.Text),
        ];
        if (!force && files.FirstOrDefault(file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new BadInputException(taken, "This file is already there. Write elsewhere with --out, or replace it with --force.");
        }

        foreach ((string file, string text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
            WriteWhole(file, text);
            Terminal.Result($"Wrote {file}");
        }

        Terminal.Note(example.Command is { } command
            ? $"In that folder, try: {command}"
            : $"Run it with: simcluster run {(path.Contains(' ') ? $"\"{path}\"" : path)}");
        Terminal.Note("See the other examples with: simcluster init --list");
    }

    /// <summary>A write that fails leaves the old file as it was, and no empty one to block the next try.</summary>
    private static void WriteWhole(string path, string text)
    {
        string draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            OutputFile.WriteAllText(draft, text);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
