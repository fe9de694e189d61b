using System.Text;
using CsCheck;

namespace Tandem.Tests;

/// <summary>Mutates valid input for each parser of ours. Whatever comes of it is accepted or explained, and never a crash. <c>TANDEM_FUZZ</c> sets the number of inputs.</summary>
public sealed class FuzzTests
{
    private const string Document = """{"a": [1, {"b": null}], "c": {"": 0.10}}""";

    private static readonly string[] Splinters =
    [
        "",
        "0",
        "-",
        ".",
        "/",
        "~",
        "\"",
        "\\",
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        "\n",
        "\0",
        " ",
        "null",
        "1e999",
        "99999999999999999999",
        "2147483648",
        "\\ud800",
        "\ud800",
        "٣",
        "İ",
        "\uFEFF",
        "%",
        "=",
    ];

    private static readonly Dictionary<string, (string[] Seeds, Action<string> Parse)> Parsers = new()
    {
        ["path"] = (["a.1.b", "/a/1/~0b~1", "a[0].b", "/c/"], text =>
            DocumentPath.Parse(text).TryGet(TandemJson.ParseNode(Document), out _)
        ),
        ["duration"] = (["250ms", "1h 30m", "1.00:00:30.5", "P1DT2H30.5S"], text =>
            Assert.Equal(Durations.Parse(text), Durations.Parse(Durations.Format(Durations.Parse(text))))
        ),
        ["instant"] = (["2026-03-29T02:30:00.123+02:00", "0001-01-01 00:00:00Z", "9999-12-31T23:59:59-14:00"], text =>
            Instants.Parse(text)
        ),
        ["stream cursor"] = ([new StreamCursor("e1", 12345, true).ToString()], text =>
            Assert.Equal(
                StreamCursor.Parse(text) ?? throw new FormatException(),
                StreamCursor.Parse($"{StreamCursor.Parse(text)}")
            )
        ),
        ["page cursor"] = ([new PageRequest(1).ToPage([12345L, 0], id => id).Next!], text =>
            _ = new PageRequest(Cursor: text).AfterNumber
        ),
        ["connection string"] = (
            ["postgres://u:p%40@[::1]:5432/d?sslmode=verify-full", "Host=h;Port=1;Password='a;b'"],
            text => ConnectionStrings.Parse(text)
        ),
        ["patch"] = (
            [
                """[{"op":"add","path":"/a/-","value":{}},{"op":"move","from":"/a/1/b","path":"/a/0"},{"op":"copy","from":"","path":"/c/"},{"op":"test","path":"/a/1","value":1}]""",
            ],
            text =>
                new JsonPatch(JsonParser.Parse(Encoding.UTF8.GetBytes(text), 64), new()).ApplyTo(
                    TandemJson.ParseNode(Document)
                )
        ),
        ["envelope"] = (
            [
                "{\"event_id\":\"0\"}\n{\"type\":\"attachment\",\"length\":3}\na\nb\n{\"type\":\"event\"}\n{\"timestamp\":1.5,\"exception\":{\"values\":[{\"type\":\"E\",\"stacktrace\":{\"frames\":[{\"lineno\":1}]}}]}}",
            ],
            text => SentryTests.ReadEnvelopeAsync(Encoding.UTF8.GetBytes(text)).GetAwaiter().GetResult()
        ),
    };

    public static TheoryData<string> Names => [.. Parsers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Mutated_input_is_accepted_or_explained(string parser)
    {
        var (seeds, parse) = Parsers[parser];
        var accepted = 0;
        var refused = 0;
        var edits = Gen.Select(
            Gen.Int[0, 999],
            Gen.Int[0, 3],
            Gen.OneOf(Gen.OneOfConst(Splinters), Gen.Char[' ', '~'].Select(c => $"{c}"))
        ).Array[1, 4];
        Gen.Select(Gen.OneOfConst(seeds), edits, (seed, changes) => changes.Aggregate(seed, Splice))
            .ForAll(
                text =>
                {
                    var failure = Record.Exception(() => parse(text));
                    Assert.True(
                        failure
                            is null
                                or FormatException
                                or TandemException { Code.HttpStatus: < 500 }
                                or TandemException { Code.Id: "SYS002" },
                        failure?.ToString()
                    );
                    if (failure is null)
                    {
                        accepted++;
                    }
                    else
                    {
                        refused++;
                    }
                },
                (int?)Numbers.ParseId(Environment.GetEnvironmentVariable("TANDEM_FUZZ")) ?? 3000
            );
        Assert.True(accepted > 0 && refused > 0, $"{accepted} inputs were accepted, and {refused} refused.");
    }

    private static string Splice(string text, (int Place, int Removed, string Added) edit)
    {
        var at = edit.Place % (text.Length + 1);
        return text[..at] + edit.Added + text[Math.Min(text.Length, at + edit.Removed)..];
    }
}
