using Npgsql;

namespace Tandem.Tests;

public sealed class ConnectionStringTests
{
    [Theory]
    [InlineData("Host=db;Port=6543;Database=shop;Username=ann;Password=\"p@ss;w/rd\";SSL Mode=VerifyFull")]
    [InlineData(" postgres://ann:p%40ss%3Bw%2Frd@db:6543/shop?sslmode=verify-full\n")]
    [InlineData("postgresql://ann:p@ss;w%2Frd@db:6543/shop?sslmode=verify-full&channel_binding=prefer")]
    [InlineData("postgres:///shop?host=db&port=6543&user=ann&password=p%40ss%3Bw%2Frd&sslmode=verify-full")]
    public void Both_forms_give_the_same_settings(string text)
    {
        var parsed = ConnectionStrings.Parse(text);
        Assert.Equal(
            ("db", 6543, "shop", "ann", "p@ss;w/rd", SslMode.VerifyFull),
            (parsed.Host, parsed.Port, parsed.Database, parsed.Username, parsed.Password, parsed.SslMode)
        );
    }

    [Fact]
    public void An_IPv6_host_and_own_pool_settings_are_kept()
    {
        var parsed = ConnectionStrings.Parse("postgres://[::1]:5433/shop?maximum_pool_size=7");
        Assert.Equal(("::1", 5433, 7), (parsed.Host, parsed.Port, parsed.MaxPoolSize));
    }

    [Theory]
    [InlineData("postgres://ann:hunter2/x@db/shop")]
    [InlineData("Host=db;Password=a;hunter2=b")]
    [InlineData("Host=db;Password=hunter2;Port=many")]
    [InlineData("mysql://ann:hunter2@db/shop")]
    public void A_bad_string_is_refused_without_its_password(string text)
    {
        var refusal = Assert.Throws<TandemException>(() => ConnectionStrings.Parse(text));
        Assert.Contains("ConnectionStrings:Postgres", refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.ToString());
    }
}
