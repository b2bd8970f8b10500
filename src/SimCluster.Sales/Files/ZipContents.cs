using System.IO.Compression;

namespace SimCluster.Sales;

/// <summary>What a zip archive holds: the parts of an Excel workbook, or a table that was packed to be sent.</summary>
internal static class ZipContents
{
    /// <summary>The one table in the archive, or null if the archive is a workbook.</summary>
    public static ZipArchiveEntry? Table(ZipArchive zip, string path)
    {
        if (zip.Entries.Sum(entry => (double)entry.Length) > SalesLimits.UnpackedBytes)
        {
            throw SalesLimits.Exceeded(path, SalesLimits.UnpackedBytes >> 30, "GiB when unpacked");
        }

        if (zip.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        // A Mac adds hidden files, and people add a note on the data.
        ZipArchiveEntry[] files = [.. zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..]))];
        ZipArchiveEntry[] tables = [.. files.Where(entry => files.Length == 1 || IsNamedAsTable(entry.Name.ToLowerInvariant()))];
        return tables is [{ IsEncrypted: false } only] ? only : throw new BadInputException(path, files.Length == 0
            ? "This zip archive is empty. Export it again."
            : $"This zip archive holds {CellText.QuoteSome([.. files.Select(entry => entry.FullName)])}, but only one table without a "
                + "password can be read from it. Unpack it and name the file of sales, or save the table as CSV or xlsx.");
    }

    private static bool IsNamedAsTable(string name) => !name.StartsWith("readme", StringComparison.Ordinal)
        && Path.GetExtension(name) is ".csv" or ".tsv" or ".txt" or ".gz" or ".xlsx" or ".xls" or ".parquet";
}
