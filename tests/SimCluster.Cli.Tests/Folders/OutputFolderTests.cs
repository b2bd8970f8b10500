namespace SimCluster.Cli.Tests.Folders;

public sealed class OutputFolderTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public OutputFolderTests() => Directory.CreateDirectory(Out);

    private string Out => _scratch.PathOf("out");

    private string[] Names => [.. Directory.GetFileSystemEntries(Out).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("out/units.csv", "out")]
    [InlineData("out/../out/./units.csv", "out/")]
    [InlineData("out/units.csv", "folder-link")]
    [InlineData("folder-link/units.csv", "out")]
    [InlineData("file-link.csv", "out")]
    [InlineData("link-to-link.csv", "folder-link")]
    [InlineData("shortcut/upward.csv", "out")]
    public void An_input_is_never_replaced_however_its_path_is_spelt(string input, string output)
    {
        _scratch.Write("out/units.csv", "mine");
        Directory.CreateSymbolicLink(_scratch.PathOf("folder-link"), "out");
        File.CreateSymbolicLink(_scratch.PathOf("file-link.csv"), "folder-link/units.csv");
        File.CreateSymbolicLink(_scratch.PathOf("link-to-link.csv"), _scratch.PathOf("file-link.csv"));
        Directory.CreateSymbolicLink(_scratch.PathOf("shortcut"), Directory.CreateDirectory(_scratch.PathOf("deep/down")).FullName);
        File.CreateSymbolicLink(_scratch.PathOf("deep/down/upward.csv"), "../../out/units.csv");
        using var folder = new OutputFolder(_scratch.PathOf(output));

        Assert.Contains("which is an input", Refusal(() => folder.Protect([_scratch.PathOf(input)], ["units.csv"])));
    }

    [Fact]
    public void An_input_of_the_same_name_in_another_folder_is_no_obstacle()
    {
        Publish("run", ["units.csv"]);
        Publish("run", ["units.csv"], input: _scratch.Write("units.csv", "mine"));

        Assert.Equal([WrittenFiles.FileName, "units.csv"], Names);
    }

    [Fact]
    public void Only_the_same_commands_earlier_files_are_removed_and_never_one_that_is_now_an_input()
    {
        Publish("run", ["summary.json", "gaps.csv", "trajectories.csv"]);
        Publish("fit", ["summary.json", "series.csv"]);
        _scratch.Write("out/trajectories-mine.csv", "mine");

        Publish("run", ["summary.json"], input: _scratch.PathOf("out/trajectories.csv"));
        Publish("run", ["summary.json"]);

        Assert.Equal([WrittenFiles.FileName, "series.csv", "summary.json", "trajectories-mine.csv", "trajectories.csv"], Names);
    }

    [Fact]
    public void A_users_file_with_the_name_of_a_result_is_kept_under_another()
    {
        _scratch.Write("out/units.csv", "mine");
        _scratch.Write("out/units.csv.kept", "mine too");
        _scratch.Write("out/.lock", "also mine");

        Publish("run", ["units.csv"]);

        Assert.Equal(["also mine", "units.csv\trun\n", "run", "mine too", "mine"], Names.Select(name => File.ReadAllText($"{Out}/{name}")));
    }

    [Fact]
    public void An_edited_list_removes_nothing_outside_the_folder()
    {
        string outside = _scratch.Write("thesis.txt", "mine");
        _scratch.Write($"out/{WrittenFiles.FileName}", $"../thesis.txt\trun\n{outside}\trun\nnonsense\n");

        Publish("run", ["units.csv"]);

        Assert.True(File.Exists(outside));
    }

    [Fact]
    public void Work_that_is_abandoned_changes_nothing()
    {
        Publish("run", ["units.csv"]);
        foreach (string root in new[] { Out, _scratch.PathOf("new") })
        {
            using var folder = new OutputFolder(root);
            File.WriteAllText(Path.Combine(folder.Draft, "units.csv"), "half");
        }

        Assert.Equal([WrittenFiles.FileName, "units.csv"], Names);
        Assert.Equal("run", File.ReadAllText($"{Out}/units.csv"));
        Assert.False(Directory.Exists(_scratch.PathOf("new")));
    }

    [Fact]
    public void A_result_that_another_program_holds_stops_all_from_being_replaced()
    {
        Publish("old", ["summary.json", "levels.csv", "orders.csv"]);
        using var folder = new OutputFolder(Out);
        Array.ForEach(["summary.json", "levels.csv", "orders.csv"], name => File.WriteAllText(Path.Combine(folder.Draft, name), "new"));
        using (File.Open($"{Out}/orders.csv", FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            Assert.Matches("orders.csv, so no result.*Close",
                Assert.Throws<IOException>(() => folder.Publish("old", "summary.json")).Message);
        }

        Assert.All(Directory.GetFiles(Out, "*.*s*"), path => Assert.Contains("old", File.ReadAllText(path)));
        Assert.Equal(3, Names.Count(name => name[0] != '.'));
    }

    [Fact]
    public void Moves_are_undone_if_a_later_one_fails()
    {
        (string levels, string list) = (_scratch.Write("out/levels.csv", "old"), _scratch.Write("out/list", "old"));

        Assert.Throws<IOException>(() =>
        {
            using var moves = new FileMoves();
            moves.Replace(_scratch.Write("list", "new"), list, _scratch.PathOf("away/list"));
            moves.Move(levels, _scratch.PathOf("away/levels.csv"));
            moves.Move(_scratch.Write("levels.csv", "new"), levels);
            moves.Move(_scratch.PathOf("gone.csv"), $"{Out}/orders.csv");
        });
        Assert.Equal(["old", "old"], Names.Select(name => File.ReadAllText($"{Out}/{name}")));
    }

    [Theory]
    [InlineData("file", "is not a folder")]
    [InlineData("file/below", "cannot be written to")]
    [InlineData("out", "Another simcluster process is using this folder")]
    public void A_place_that_cannot_be_used_is_bad_input(string place, string reason)
    {
        _scratch.Write("file", "");
        using var held = new OutputFolder(Out);

        Assert.Contains(reason, Refusal(() => new OutputFolder(_scratch.PathOf(place)).Dispose()));
    }

    private static string Refusal(Action act) => Assert.Throws<BadInputException>(act).Message;

    private void Publish(string owner, string[] names, string? input = null)
    {
        using var folder = new OutputFolder(Out);
        folder.Protect(input is null ? [] : [input], names);
        Array.ForEach(names, name => File.WriteAllText(Path.Combine(folder.Draft, name), owner));
        folder.Publish(owner, last: names[0]);
    }
}
