// An API that checks Braid's access tokens.
var builder = WebApplication.CreateBuilder(args);

builder.Services.AddAuthentication("Bearer").AddJwtBearer(options =>
{
    options.Authority = "http://localhost:8000";
    options.RequireHttpsMetadata = false; // only while Braid is on localhost
    options.Audience = "https://orders.example.com";
    options.MapInboundClaims = false; // keeps the claims' own names
    options.TokenValidationParameters.ValidTypes = ["at+jwt"];
    options.TokenValidationParameters.NameClaimType = "sub";
    options.TokenValidationParameters.RoleClaimType = "roles";
});
builder.Services.AddAuthorization();

var app = builder.Build();

app.MapGet("/api/orders", (HttpContext context) => new { Customer = context.User.Identity!.Name })
    .RequireAuthorization(policy => policy.RequireRole("user"));

app.Run("http://localhost:5000");
