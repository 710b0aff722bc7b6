using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace Cmaes.Tool.Tests;

/// <summary>Writes a small .xlsx file, with its texts in the shared table as Excel has them.</summary>
internal static class Workbook
{
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets)
    {
        string[] texts = [.. sheets.SelectMany(sheet => sheet.Rows).SelectMany(row => row).OfType<string>().Distinct()];
        XElement Cell(object value, string place) => new(
            Main + "c",
            new XAttribute("r", place),
            new XAttribute("t", value is string ? "s" : "n"),
            new XElement(
                Main + "v", Convert.ToString(value is string text ? Array.IndexOf(texts, text) : value, CultureInfo.InvariantCulture)));
        XElement Row(object?[] cells, int index) => new(
            Main + "row",
            new XAttribute("r", index + 1),
            cells.Select((value, column) => value is null ? null : Cell(value, $"{(char)('A' + column)}{index + 1}")));
        XElement Relation(string id, string type, string target) => new(
            Package + "Relationship",
            new XAttribute("Id", id), new XAttribute("Type", $"{Relations}/{type}"), new XAttribute("Target", target));
        XElement Listed(string name, int k) => new(
            Main + "sheet",
            new XAttribute("name", name), new XAttribute("sheetId", k + 1), new XAttribute(XName.Get("id", Relations), $"s{k}"));

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, XElement root)
            {
                using var entry = zip.CreateEntry(name).Open();
                root.Save(entry);
            }

            Add("_rels/.rels", new(Package + "Relationships", Relation("book", "officeDocument", "xl/workbook.xml")));
            Add("xl/workbook.xml", new(
                Main + "workbook", new XElement(Main + "sheets", sheets.Select((sheet, k) => Listed(sheet.Name, k)))));
            Add("xl/sharedStrings.xml", new(
                Main + "sst", texts.Select(text => new XElement(Main + "si", new XElement(Main + "t", text)))));
            Add("xl/_rels/workbook.xml.rels", new(
                Package + "Relationships",
                Relation("texts", "sharedStrings", "sharedStrings.xml"),
                sheets.Select((_, k) => Relation($"s{k}", "worksheet", $"worksheets/sheet{k}.xml"))));
            foreach (var (k, sheet) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{k}.xml", new(Main + "worksheet", new XElement(Main + "sheetData", sheet.Rows.Select(Row))));
            }
        }

        return bytes.ToArray();
    }
}
