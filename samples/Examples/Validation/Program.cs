using System.ComponentModel.DataAnnotations;
using Tandem.Host;

var builder = WebApplication.CreateBuilder(args);
builder.AddTandem(CustomRules.Add);

var app = builder.Build();
app.MapTandem();
app.MapPost("/sign-ups", (SignUp form) => Results.Accepted()).WithTandem();
return await app.RunTandemAsync(args);

public record SignUp(
    [Required, Rule("unclaimed")] string Name,
    [Rule("postalCode", "UK", ErrorMessage = "Give a UK postcode.")] string Postcode,
    [Range(18, 130)] int Age,
    string Password,
    [Rule("equals", "Password")] string PasswordAgain
);
