using System.Net;

namespace Tandem.Tests;

// Pure functions: nothing here opens a connection.
public sealed class AddressRulesTests
{
    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("127.255.0.9")]
    [InlineData("0.0.0.0")]
    [InlineData("10.1.2.3")]
    [InlineData("172.16.0.1")]
    [InlineData("172.31.255.255")]
    [InlineData("192.168.1.1")]
    [InlineData("169.254.169.254")]
    [InlineData("100.100.100.200")]
    [InlineData("224.0.0.1")]
    [InlineData("255.255.255.255")]
    [InlineData("::")]
    [InlineData("::1")]
    [InlineData("fe80::1")]
    [InlineData("fd00:ec2::254")]
    [InlineData("ff02::1")]
    [InlineData("::ffff:10.0.0.1")]
    [InlineData("::10.0.0.1")]
    [InlineData("64:ff9b::a9fe:a9fe")]
    [InlineData("2002:7f00:1::")]
    public void These_are_refused_by_default(string address) =>
        Assert.False(new AddressRules([]).Allows("example.com", IPAddress.Parse(address)));

    [Theory]
    [InlineData("93.184.215.14")]
    [InlineData("172.32.0.1")]
    [InlineData("172.15.255.255")]
    [InlineData("2606:4700::1111")]
    [InlineData("::ffff:93.184.215.14")]
    [InlineData("64:ff9b::5db8:d70e")]
    public void These_are_public(string address) =>
        Assert.True(new AddressRules([]).Allows("example.com", IPAddress.Parse(address)));

    [Theory]
    [InlineData("10.0.0.0/8", "any", "10.9.9.9", true)]
    [InlineData("10.0.0.0/8", "any", "::ffff:10.9.9.9", true)]
    [InlineData("10.0.0.0/8", "any", "192.168.0.1", false)]
    [InlineData("127.0.0.1", "any", "127.0.0.2", false)]
    [InlineData("::1", "any", "::1", true)]
    [InlineData("Billing.Internal", "billing.internal.", "10.0.0.1", true)]
    [InlineData("billing.internal", "evil-billing.internal", "10.0.0.1", false)]
    [InlineData("*.internal", "billing.internal", "10.0.0.1", true)]
    public void The_allow_list_opens_what_it_names_and_no_more(
        string entry,
        string host,
        string address,
        bool allowed
    ) => Assert.Equal(allowed, new AddressRules([entry]).Allows(host, IPAddress.Parse(address)));
}
