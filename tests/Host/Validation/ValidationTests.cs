using System.ComponentModel.DataAnnotations;

namespace Tandem.Tests;

public sealed class ValidationTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    public static TheoryData<string> Cases =>
        [
            .. JsonNode
                .Parse(File.ReadAllText(Repository.PathOf("tests/Host/Validation/validation-cases.json")))!
                .AsArray()
                .Select(one => one!.ToJsonString()),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_rule_accepts_what_people_type_and_refuses_the_rest(string json)
    {
        var one = JsonNode.Parse(json)!;
        var valid = one["valid"]!.AsArray();
        var invalid = one["invalid"]!.AsArray();
        var reply = (
            await _node.PostAsync(
                "/api/validate",
                new
                {
                    schema = new Dictionary<string, object> { ["*.*"] = new[] { one["rule"] } },
                    data = new { valid, invalid },
                }
            )
        ).AssertStatus(200);
        Assert.Equal(
            Enumerable.Range(0, invalid.Count).Select(index => $"invalid.{index}"),
            reply.Json["errors"]!.AsObject().Select(error => error.Key)
        );
    }

    [Theory]
    [InlineData("null", "name address.zip lines.1.sku again")]
    [InlineData("""["address", "lines[1].sku"]""", "address.zip lines.1.sku")]
    [InlineData("""["password"]""", "")]
    public async Task All_fields_some_or_one(string fields, string failing)
    {
        var reply = await _node.PostAsync(
            "/api/validate",
            $$$"""
            {"schema": {"name": ["required"], "address.zip": [{"rule": "postalCode", "options": {"country": "de"}}], "lines[].sku": "required",
                        "password": ["required"], "again": [{"rule": "equals", "options": {"field": "password"}}]},
             "data": {"address": {"zip": "1"}, "lines": [{"sku": "a"}, {}], "password": "a", "again": "b"}, "fields": {{{fields}}} }
            """
        );
        Assert.Equal(
            (failing == "", failing),
            ((bool)reply.Json["valid"]!, string.Join(' ', reply.Json["errors"]!.AsObject().Select(error => error.Key)))
        );
    }

    [Theory]
    [InlineData("^(a+)+$")]
    [InlineData("^(?=a)(a+)+$")]
    public async Task A_pattern_cannot_hang_the_server(string pattern)
    {
        var schema = new Dictionary<string, object> { ["*"] = new { rule = "pattern", options = new { pattern } } };
        Assert.Equal(
            "false",
            (
                await _node.PostAsync(
                    "/api/validate",
                    new { schema, data = Enumerable.Repeat(new string('a', 64) + "!", 5000) }
                )
            ).AssertStatus(200)["valid"]
        );
    }

    [Fact]
    public async Task Attributes_custom_rules_and_DataAnnotations_give_one_reply()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Settings = ["Auth:Anonymous=state:read:public.*"],
                Tandem = tandem =>
                    tandem
                        .AddValidationRule("even", rule => (int)rule.Value! % 2 == 0, "Must be even.")
                        .AddValidationRule(
                            "unclaimed",
                            async rule =>
                                await rule.Services.GetRequiredService<IState>().FindAsync($"user.{rule.Value}")
                                    is null,
                            "This name is taken."
                        ),
                Map = app => app.MapPost("/sign-up", (SignUp form) => form.Name).WithTandem(),
            }
        );
        await node.PutAsync("/api/state/user.ada", "{}");

        var refused = (await node.PostAsync("/sign-up", new SignUp("ada", "123", 3, "a", "b"))).AssertProblem(
            400,
            "VAL001"
        );
        Assert.Equal(
            ["again", "age", "name", "zip"],
            refused.Json["errors"]!.AsObject().Select(error => error.Key).Order()
        );
        Assert.Equal(
            ("This name is taken.", "Give a UK postcode."),
            (refused["errors.name.0"], refused["errors.zip.0"])
        );
        (await node.PostAsync("/sign-up", new SignUp("Zoë", "sw1a1aa", 30, "a", "a"))).AssertStatus(200);
        Assert.Equal(
            "Must be even.",
            (await node.PostAsync("/api/validate", """{"schema": {"n": ["even"]}, "data": {"n": 3}}"""))["errors.n.0"]
        );
        (
            await node.WithToken(null)
                .PostAsync("/api/validate", """{"schema": {"n": ["required"]}, "data": {"n": "ada"}}""")
        ).AssertStatus(200);
        (
            await node.WithToken(null)
                .PostAsync("/api/validate", """{"schema": {"n": ["unclaimed"]}, "data": {"n": "ada"}}""")
        ).AssertStatus(401);
        Assert.Equal(
            ["age"],
            (
                await node.CommitAsync(
                    (Validation validation) => validation.CheckAsync(new SignUp("ada", "", 3, "", ""), ["age"])
                )
            )
                .Errors
                .Keys
        );
    }

    [Theory]
    [InlineData(null, "code")]
    [InlineData("abc", "$")]
    [InlineData("ab", "")]
    public async Task An_object_validates_itself_once_its_members_are_valid(string? code, string failing) =>
        Assert.Equal(
            failing,
            string.Concat(
                (await _node.CommitAsync((Validation validation) => validation.CheckAsync(new Voucher(code!))))
                    .Errors
                    .Keys
            )
        );

    private sealed record Voucher([Required] string Code) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            [Code.Length % 2 == 0 ? ValidationResult.Success! : new("Must have pairs.")];
    }

    private sealed record SignUp(
        [Required, Rule("unclaimed")] string Name,
        [Rule("postalCode", "UK", ErrorMessage = "Give a UK postcode.")] string Zip,
        [Range(18, 130)] int Age,
        string Password,
        [Rule("equals", "Password")] string Again
    );
}
