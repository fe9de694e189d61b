using CsCheck;

namespace Tandem.Tests;

public sealed class RedactorTests
{
    // Put together at run time, so that no scanner takes a line of this file for a leak.
    private static readonly string RandomPart = string.Concat("q8Zr", "2LmX", "7vKp", "4TnW", "9cYh", "3BdF");

    /// <summary>How languages, tools and services print a secret, which stands at the §.</summary>
    public static TheoryData<string> FormsOfAnySecret { get; } =
    [
        "password:§",
        "password: §",
        "Password = §",
        "passwd=§",
        "login failed (pass=§)",
        "PGPASSWORD=§ psql",
        "DB_PASS=§",
        "smtpPass: §",
        "Wrong password: § for user ann",
        "spring.datasource.password=§",
        "db:\n  password: §\n  port: 5432",
        """{"password": "§"}""",
        """{\"password\":\"§\"}""",
        "{'password': '§'}",
        "{ password: '§' }",
        """{:password=>"§"}""",
        "{User:ann Password:§}",
        "map[password:§ user:ann]",
        "[password] => §",
        """["password"]=> string(7) "§" """,
        "Login { User = ann, Password = § }",
        "User(name=ann, password=§)",
        """password := "§" """,
        "user%3Dann%26password%3D§",
        "<password>§</password>",
        """<wsse:Password Type="text">§</wsse:Password>""",
        """<add key="SmtpPassword" value="§" />""",
        """{"name": "DB_PASSWORD", "value": "§"}""",
        "[('user', 'ann'), ('password', '§')]",
        "CREATE ROLE ann PASSWORD '§'",
        "CREATE USER ann IDENTIFIED BY '§'",
        "ann:§@tcp(db:3306)/shop",
        "jdbc:oracle:thin:ann/§@db:1521",
        "run --password § --verbose",
        "run --db-password=§",
        "curl -u ann:§ https://example.com",
        "mysql -h db -p§ shop",
        "sshpass -p § ssh db",
        "postgres://ann:§@db/shop",
        "amqp://ann:§@mq:5672",
        "smtp://ann@example.com:§@mail.example.com",
        "redis://:§@cache",
        "postgres://ann:a/§@db/shop",
        "postgres://ann:§/b+c=@db:5432/shop",
        "https://ann:a+b/§@example.com/x",
        "mysql://ann:12/§@db",
        "mongodb+srv://ann:p@ss/§@db.example.com",
        "https://ann:a#b?§@example.com",
        "a,https://example.com,redis://ann:§@cache",
        "/cb?jwt=§",
        "/cb?a=1&id_token=§&b=2",
        "/cb#access_token=§",
        "/maps?key=§",
        "/blob?sv=1&sig=§",
        "/x?X-Goog-Signature=§",
        "api_key: §",
        "token:§",
        "secret: §",
        "client_secret=§",
        "//host/:_authToken=§",
        "AccountName=a;AccountKey=§;EndpointSuffix=b",
        "SharedAccessKey=§",
        "aws_secret_access_key = §",
        "X-Auth-Key: §",
        "Ocp-Apim-Subscription-Key: §",
        "signingKey=§",
        "Authorization: Token §",
        "sent Authorization: Basic §",
        "Authorization=[Bearer §]",
        "Cookie: theme=dark; sid=§",
        "JSESSIONID=§",
        @"postgres:\/\/ann:§@db\/shop",
        "user%5Bpassword%5D=§&x=1",
        "%7B%22password%22%3A%22§%22%7D",
        "to=https%3A%2F%2Fann%3A§%40db%2F",
        "{&quot;password&quot;:&quot;§&quot;}",
        "Command '['mysql', '--password', '§']' failed",
        "sqlcmd -S db -U sa -P §",
        "password: |\n  §",
        "password:\n  §",
        "client-key-data: §",
        """s:8:"password";s:7:"§";""",
        """{password,<<"§">>}""",
        """{:password "§"}""",
    ];

    /// <summary>Forms in which only something that looks generated is a secret.</summary>
    public static TheoryData<string> FormsOfGeneratedSecrets { get; } =
    [
        "Invalid token: §",
        "Unexpected token: §",
        "Invalid token: '§'",
        "Failed to refresh token: § was refused",
        "/api/run?code=§",
        "sent Bearer § to it",
        "Incorrect API key provided: §.",
        "The password is §",
        "token § is invalid",
        "machine db login ann password §",
        @"https:\/\/hooks.slack.com\/services\/T0001\/B0002\/§",
        "Invalid API Key provided: sk_live_§",
        "rk_test_§",
        "line\\nsk_live_§",
        "ghp_§",
        "github_pat_11_§",
        "glpat-§",
        "xoxb-1234-5678-§",
        "AIza§",
        "ya29.§",
        "sk-proj-§",
        "sk-ant-api03-§",
        "SG.§.§",
        "npm_§",
        "hf_§",
        "shpat_§",
        "whsec_§",
        "tdm_§",
        "AKIA§",
        "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.§",
        "POST https://hooks.slack.com/services/T0001/B0002/§ answered 404.",
        "http://127.0.0.1:81/services/T0001/B0002/§",
        "https://hooks.slack.com/triggers/E01/123/§",
        "https://discord.com/api/webhooks/123456/§",
        "https://api.telegram.org/bot123456:§/sendMessage",
        "https://acme.webhook.office.com/webhookb2/a1@b2/IncomingWebhook/§/c3",
        "https://hooks.zapier.com/hooks/catch/123/§/",
        "-----BEGIN RSA PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\n\n§\n-----END RSA PRIVATE KEY-----",
    ];

    [Theory]
    [MemberData(nameof(FormsOfAnySecret))]
    public void A_secret_is_masked_whether_it_is_a_word_or_generated(string form)
    {
        AssertMasked(form, "hunter2");
        AssertMasked(form, "swordfish");
        AssertMasked(form, RandomPart);
    }

    [Theory]
    [MemberData(nameof(FormsOfGeneratedSecrets))]
    public void A_generated_secret_is_masked(string form) => AssertMasked(form, RandomPart);

    [Theory]
    [InlineData("Unexpected token: '<' at position 0")]
    [InlineData("Unexpected token: u in JSON at position 0")]
    [InlineData("SyntaxError: Unexpected token '<', \"<!DOCTYPE \"... is not valid JSON")]
    [InlineData("Unexpected token: punc ({)")]
    [InlineData("Unexpected token: StartObject. Path 'a', line 1")]
    [InlineData("Invalid token: } on line 3")]
    [InlineData("Invalid token: expired")]
    [InlineData("Invalid token: revoked.")]
    [InlineData("Invalid token: malformed")]
    [InlineData("Invalid token: audience mismatch")]
    [InlineData("Invalid token: token is expired by 5m")]
    [InlineData("Failed to refresh token: invalid_grant")]
    [InlineData("Failed to get token: 401 Unauthorized")]
    [InlineData("Failed to get token: connect ECONNREFUSED 127.0.0.1:443")]
    [InlineData("Could not load credentials: System.TimeoutException: too slow")]
    [InlineData("TokenExpiredError: jwt expired")]
    [InlineData("SecurityTokenExpiredException: IDX10223: Lifetime validation failed.")]
    [InlineData("org.springframework.security.authentication.BadCredentialsException: Bad credentials")]
    [InlineData("Access denied for user 'ann'@'db' (using password: YES)")]
    [InlineData("password: must be at least 8 characters")]
    [InlineData("Invalid password: too short")]
    [InlineData("password authentication failed for user \"ann\"")]
    [InlineData("Authorization: missing header")]
    [InlineData("Missing cookie: please sign in")]
    [InlineData("API key: not found")]
    [InlineData("The option --token is required")]
    [InlineData("max_tokens: 4096 is more than the limit; prompt_tokens=120")]
    [InlineData("{\"token_type\": \"Bearer\", \"password\": null, \"hasPassword\": true}")]
    [InlineData("secret \"db-login\" not found")]
    [InlineData("at auth::Token::parse (if token == expected)")]
    [InlineData("at Shop.Pay(String password, CancellationToken cancellationToken) in /src/TokenService.cs:line 42")]
    [InlineData("password:reset, password:reset-requested and token:rotated")]
    [InlineData("GET /rates?code=USD and /errors?code=not_found")]
    [InlineData("Basic authentication_failed, or a basic misconfiguration")]
    [InlineData("GET http://localhost:3000/@scope/package and http://api:8080/users/ann@example.com")]
    [InlineData("git clone ssh://git@example.com:22/shop.git")]
    [InlineData(
        "task-scheduler-default-queue, npm_config_cache_folder, sk-learn-pipeline-2024 and ASIA_PACIFIC_REGION_1"
    )]
    [InlineData("GET https://example.com/services/billing/invoices/12")]
    [InlineData("docker run -u 1000:1000 shop; mysql -h db --port=3306")]
    [InlineData("open /var/run/secrets/token: permission denied")]
    [InlineData("POST /oauth/token: 401 Unauthorized")]
    [InlineData("failed to hash password: bcrypt: cost out of range")]
    [InlineData("Authorization: header missing")]
    [InlineData("password: String should have at least 8 characters")]
    [InlineData("rejected with {\"password\":[\"can't be blank\"]}")]
    [InlineData("Missing secret: STRIPE_KEY, and secret shop-database-credentials not found")]
    [InlineData("docker://nginx:1.25@sha256:0a1b with PWD=/home/ann")]
    [InlineData("compass: north, bypass=on, 3 tests passed: all")]
    public void A_message_that_only_resembles_a_secret_is_kept(string message)
    {
        Assert.Equal(message, Redactor.Redact(message));
        Assert.Equal(TandemJson.Write(message), Redactor.RedactJson(TandemJson.Write(message)));
    }

    [Fact]
    public void A_secret_after_its_option_in_a_list_of_arguments_is_masked()
    {
        const string Arguments = """["mysql","--password","hunter2","shop"]""";
        const string Masked = """["mysql","--password","[redacted]","shop"]""";

        Assert.Equal(Masked, Redactor.RedactJson(Arguments));
        Assert.Equal(Masked, SafeValues.Json(TandemJson.ParseElement(Arguments))!.ToJsonString());
    }

    [Theory]
    [InlineData("Host=db;Password=hun ter2;Port=5", "Host=db;Password=[redacted];Port=5")]
    [InlineData("Host=db;PWD='hunter2;x'", "Host=db;PWD=[redacted]")]
    [InlineData("Password=hun ter2;Host=db", "Password=[redacted];Host=db")]
    [InlineData("to postgres://ann:hun@ter2@db/shop failed", "to postgres://ann:[redacted]@db/shop failed")]
    [InlineData("https://hunter2@git.example/x", "https://[redacted]@git.example/x")]
    [InlineData("GET /a?page=2&access_token=hunter2&x=1", "GET /a?page=2&access_token=[redacted]&x=1")]
    [InlineData("GET /a?key=hunter2", "GET /a?key=[redacted]")]
    [InlineData("AUTHORIZATION: Basic aHVudGVyMg==\nnext", "AUTHORIZATION: [redacted]\nnext")]
    [InlineData("Set-Cookie: a=hunter2; b=hunter2", "Set-Cookie: [redacted]")]
    [InlineData("""{"Api Key": "hun\"ter2", "n": 1}""", """{"Api Key": [redacted], "n": 1}""")]
    [InlineData("""{"password":["a"],"secret":{"v":"b"}}""", """{"password":[redacted]""")]
    [InlineData("\"api_key\"=>\"hunter2\", token: b'hunter2'", "\"api_key\"=>[redacted], token: [redacted]")]
    [InlineData(
        "run --password hunter2 DB_PASS=x <secret>y</secret>",
        "run --password [redacted] DB_PASS=[redacted] <secret>[redacted]</secret>"
    )]
    [InlineData("Pwd=a&b c", "Pwd=[redacted]")]
    [InlineData("/a?api_key[]=hunter2&password=x&n=1", "/a?api_key[]=[redacted]&password=[redacted]&n=1")]
    [InlineData(
        "password:reset, 'token:refreshed' and token:hunter2",
        "password:reset, 'token:refreshed' and token:[redacted]"
    )]
    [InlineData("redis://:abc@cache", "redis://:[redacted]@cache")]
    [InlineData("client_secret=hunter2 was refused", "client_secret=[redacted] was refused")]
    [InlineData("sent Bearer abcdefghijklmnop.qrs to it", "sent Bearer [redacted] to it")]
    [InlineData("-----BEGIN RSA PRIVATE KEY-----\nhunter2\n-----END RSA PRIVATE KEY-----!", "[redacted]!")]
    [InlineData(
        "The token has expired: mail ann@example.com via https://example.com:8443/a@b",
        "The token has expired: mail ann@example.com via https://example.com:8443/a@b"
    )]
    public void Secrets_are_taken_out_of_text(string text, string expected)
    {
        Assert.Equal(expected, Redactor.Redact(text));
        Assert.Equal(expected, Redactor.Redact(expected));
    }

    [Fact]
    public void A_long_text_is_not_taken_for_a_clean_one_that_came_before()
    {
        var stack = new string('\n', 1000);
        for (var round = 0; round < 2; round++)
        {
            Assert.Equal($"{stack}order=hunter2", Redactor.Redact($"{stack}order=hunter2"));
            Assert.Equal($"{stack}token=[redacted]", Redactor.Redact($"{stack}token=hunter2"));
            Assert.Equal($"{stack}token=[redacted]", Redactor.Redact($"{stack}token=hunter2"));
        }
    }

    [Fact]
    public void Flags_and_quantities_keep_their_values_in_JSON() =>
        Assert.Equal(
            """{"max_tokens":100,"hasPassword":true,"password":"[redacted]","accountKey":"[redacted]"}""",
            Redactor.RedactJson("""{"max_tokens":100,"hasPassword":true,"password":123456,"accountKey":42}""")
        );

    [Fact]
    public void The_shortcut_for_JSON_never_skips_a_secret()
    {
        var piece = Gen.OneOfConst(
            "token",
            "password",
            "--pass",
            "?key",
            "sk_live_",
            "://",
            "ann",
            RandomPart,
            "=",
            ":",
            " ",
            "\n",
            "\"",
            "'",
            "@",
            "/",
            "&",
            "[",
            "%3D",
            "%2F"
        );
        piece
            .Array[0, 9]
            .Select(pieces => string.Concat(pieces))
            .ForAll(
                text =>
                    Assert.Equal(
                        Redactor.Redact(text),
                        TandemJson.Read<string>(Redactor.RedactJson(TandemJson.Write(text)))
                    ),
                20_000
            );
    }

    private static void AssertMasked(string form, string secret)
    {
        var text = form.Replace("§", secret, StringComparison.Ordinal);
        var masked = Redactor.Redact(text);

        Assert.DoesNotContain(secret, masked);
        Assert.Equal(masked, Redactor.Redact(masked));
        Assert.DoesNotContain(secret, Redactor.RedactJson(TandemJson.Write(new { text })));
    }
}
