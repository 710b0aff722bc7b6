using System.IO.Compression;
using System.Text;

namespace Cmaes.Tool.Tests;

public sealed class SheetTests : IDisposable
{
    private const string Study = """
        budget = 50
        [variables]
        "température" = { real = [0, 2000] }
        hours = { integer = [1, 9] }
        metal = { choice = ["steel", "Émail", "сталь"] }
        """;

    private const string Header = "température,hours,metal,value\n";
    private const string Clean = Header + "1234.5,3,steel,1520.25\n20.125,4,Émail,-0.5\n";
    private const string Told = "trial,température,hours,metal,value,failure\n0,1234.5,3,steel,1520.25,\n1,20.125,4,Émail,-0.5,\n";

    private static readonly object?[][] Cells =
        [["Oven trials"], [], [null, "Value", "Metal", "Hours", "Température"], [null, 1520.25, "steel", 3, 1234.5], [null, "-0,5", "Émail", 4, 20.125]];

    private readonly Bench bench = new(Study);

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("température;hours;metal;value\r\n1234,5;3;steel;1520,25\r\n20,125;4;Émail;-0,5\r\n;;;\r\n")]
    [InlineData("température;hours;metal;value\n1.234,5;3;steel;1\u00A0520,25\n20,125;4;Émail;\u22120,5")]
    [InlineData("température\thours\tmetal\tvalue\r1234.5\t3\tsteel\t1520.25\r20.125\t4\tÉmail\t-0.5\r")]
    [InlineData("sep=|\ntempérature|hours|metal|value\n1234.5|3|steel|1520.25\n20.125|4|Émail|-.5")]
    [InlineData("Oven trials, week 3; value\n\n" + Clean + "\n  \nmeasured by the night shift\n")]
    [InlineData("VALUE , Metal, Hours (h), Température [°C]\n1.52025E3, STEEL , 3.0, \"1,234.5\"\n-0.5, E\u0301mail, 4, 20.125")]
    [InlineData("température,note,hours,metal,value\n1234.5,5\" pipe,3,steel,1520.25,smoke\n20.125,\"one,\ntwo\",4,Émail,-0.5")]
    [InlineData(Header + "1234.5,3,steel,1520.25\n7,7,steel,\n\uFEFF" + Header + "20.125,4,Émail,-0.5\n")]
    [InlineData(Header + "1234.5,3,steel,\"1520,25\"\n\"20.1250\",4,Émail,\"-0,5\"\n")]
    public Task A_sheet_as_people_save_it_reads_like_a_clean_one(string sheet) => RequireTold(Encoding.UTF8.GetBytes(sheet));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    [InlineData("ibm850", false)]
    [InlineData("macintosh", false)]
    public Task Any_encoding_reads_alike(string name, bool isMarked) =>
        RequireTold([.. isMarked ? Encoded(name).GetPreamble() : [], .. Encoded(name).GetBytes(Clean)]);

    [Fact]
    public async Task A_code_page_is_told_by_the_words_of_the_study_or_else_asked_for()
    {
        bench.Edit("budget = 9\n[variables]\nm = { choice = ['сталь', 'é', 'й'] }");
        Assert.Equal("сталь", (string?)(await bench.Tell(Encoded("windows-1251").GetBytes("m,value\nсталь,2"))).Json["best"]!["m"]);

        var doubtful = Encoded("windows-1251").GetBytes("m,value\nй,1");
        (await bench.Tell(doubtful)).Refused("windows-1252", "--encoding");
        Assert.Equal("й", (string?)(await bench.Tell(doubtful, "--encoding", "windows-1251")).Json["best"]!["m"]);
    }

    [Fact]
    public async Task A_note_without_a_header_is_not_taken_for_a_split_number() =>
        Assert.Equal(7, (await bench.Tell(Header + "25,3,steel,7,smoke")).Succeeded().Count("value"));

    [Fact]
    public Task A_workbook_reads_like_a_clean_sheet() => RequireTold(Workbook.Of(("Notes", [["value"]]), ("Trials", Cells)));

    [Fact]
    public async Task Of_two_worksheets_with_trials_one_must_be_named()
    {
        var book = Workbook.Of(("Draft", Cells[..4]), ("Final", Cells));
        (await bench.Tell(book)).Refused("'Draft' and 'Final'", "--worksheet");
        (await bench.Tell(book[..^40])).Refused("damaged");
        await RequireTold(book, "--worksheet", "Final");
    }

    [Theory]
    [InlineData("2500,3,steel,1", "row 4, column A (température)", "from 0 to 2000")]
    [InlineData("25,3.5,steel,1", "row 4, column B (hours)", "whole number")]
    [InlineData("25,3,stel,1", "row 4, column C (metal)", "Did you mean 'steel'?")]
    [InlineData("25,,steel,1", "row 4, column B (hours)", "has no value")]
    [InlineData("25,3,steel,\"1,234\"", "row 4, column D (value)", "--decimal")]
    [InlineData("25,3,steel,3,5", "row 4, column D (value)", "'3,5' may be one number")]
    [InlineData("25,3,steel,12 kg", "row 4, column D (value)", "without a unit")]
    [InlineData("25,3,steel,45%", "row 4, column D (value)", "no number")]
    [InlineData("25,3,steel,01.02.2024", "row 4, column D (value)", "no number")]
    [InlineData("25,3,steel,n/a", "row 4, column D (value)", "failed or skip")]
    [InlineData("25,3,steel,1,\"open\n26,3,steel,2", "row 4, column E", "quote")]
    public async Task A_doubtful_or_wrong_cell_is_named_and_nothing_is_told(string row, string place, string advice)
    {
        (await bench.Tell(Clean + row)).Refused(place, advice, "Nothing was told");
        Assert.Equal(0, (await bench.Done("show", "--json")).Count("evaluations"));
    }

    [Theory]
    [InlineData("", "no header")]
    [InlineData("température,hours,metal,valeu\n1,1,steel,1", "If 'valeu' is meant")]
    [InlineData("température,metal,value\n1,steel,1", "no column 'hours'")]
    [InlineData("température,hours,metal,value,Value\n1,1,steel,1,2", "D and E")]
    [InlineData("trial," + Header + "7,1,1,steel,1", "--earlier")]
    public async Task A_sheet_of_another_shape_is_refused(string sheet, string advice) => (await bench.Tell(sheet)).Refused(advice);

    [Theory]
    [InlineData("point", 1234)]
    [InlineData("comma", 1.234)]
    public async Task A_doubtful_number_is_read_as_the_user_says(string mark, double value)
    {
        const string Sheet = "température\thours\tmetal\tvalue\n20\t3\tsteel\t1,234";
        (await bench.Tell(Sheet)).Refused("decimals or thousands");
        Assert.Equal(value, (double)(await bench.Tell(Sheet, "--decimal", mark)).Json["value"]!);
    }

    [Fact]
    public async Task A_sheet_beyond_the_limits_is_refused()
    {
        (await bench.Tell(new byte[33 << 20])).Refused("32 MB");
        (await bench.Tell(Header + string.Concat(Enumerable.Repeat("1,1,steel,1\n", 100_001)))).Refused("100,000 rows");
        (await bench.Tell(Header + new string(',', 50_000) + new string('\n', 50_000))).Refused("cells");

        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            Enumerable.Repeat(megabyte, 257).ToList().ForEach(block => entry.Write(block));
        }

        (await bench.Tell(packed.ToArray())).Refused("256 MB");
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-x", "'-x")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a;=b", "a;'=b")]
    [InlineData("a, \\\"b\\\"", "\"a, \"\"b\"\"\"")]
    [InlineData("1,234", "\"1,234\"")]
    [InlineData("007", "007")]
    public async Task A_choice_stays_text_in_a_sheet_and_comes_back(string choice, string written)
    {
        bench.Edit($"budget = 9\n[variables]\n'+m' = {{ choice = [\"{choice}\", 'other'], guess = \"{choice}\" }}");
        Assert.Equal($"trial,'+m,value\n0,{written},\n", (await bench.Done("ask")).Output);
        var told = (await bench.Tell($"'+m,value\n{written},-1\n")).Succeeded();
        Assert.Equal(choice.Replace("\\", "", StringComparison.Ordinal), (string?)told.Json["best"]!["+m"]);
    }

    [Fact]
    public async Task Names_may_differ_in_case_alone_or_be_those_of_the_sheets_own_columns()
    {
        bench.Edit("budget = 9\n[variables]\nt.real = [0, 1]\nT.real = [2, 3]\nvalue.integer = [4, 5]\ntrial.ordered = [0.5, 1500]");
        Assert.StartsWith("_trial,t,T,value,trial,_value\n", (await bench.Done("ask")).Output, StringComparison.Ordinal);
        var told = (await bench.Tell("T;t;value;trial;_value\n3;1;4;0,50;7")).Succeeded();
        Assert.Equal("""{"t":1,"T":3,"value":4,"trial":0.5}""", told.Json["best"]!.ToJsonString());
    }

    private static Encoding Encoded(string name) => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

    private async Task RequireTold(byte[] sheet, params string[] options)
    {
        (await bench.Tell(sheet, options)).Succeeded();
        Assert.Equal(Told, (await bench.Done("show", "--csv")).Output);
    }
}
