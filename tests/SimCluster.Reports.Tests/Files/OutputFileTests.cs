namespace SimCluster.Reports.Tests.Files;

public class OutputFileTests
{
    [SkippableTheory]
    [InlineData(10)]
    [InlineData(2_000_000)]
    public void A_full_disk_is_named_with_its_cure(int length)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux has a device that is always full");

        var failure = Assert.Throws<IOException>(() => OutputFile.WriteAllText("/dev/full", new string('n', length)));

        Assert.Contains("/dev/full: the disk is full. Free some space", failure.Message);
    }

    [Fact]
    public void A_folder_that_is_gone_is_named_with_its_cure()
    {
        using var folder = new ScratchFolder();

        var failure = Assert.Throws<IOException>(() => OutputFile.WriteAllText(folder.PathOf("gone/units.csv"), "text"));

        Assert.Contains("units.csv: its folder is gone", failure.Message);
    }
}
