#!/bin/sh
# Packs the SDK and runs the sample as a stranger would: in a new project that knows only the package.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

dotnet pack "$root/src/FrrGrid.Client" --output "$scratch/feed" --artifacts-path "$scratch/build" -p:RunAnalyzers=false
version=$(dotnet msbuild "$root/src/FrrGrid.Client" -getProperty:Version)
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')

# Its own package folder, so that a later run cannot find this build in the user's cache.
mkdir "$scratch/app"
cp "$root/examples/sdk/Program.cs" "$scratch/app"
cat >"$scratch/app/App.csproj" <<END
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestorePackagesPath>$scratch/packages</RestorePackagesPath>
    <RestoreAdditionalProjectSources>$scratch/feed;$cache</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="FrrGrid.Client" Version="[$version]" />
  </ItemGroup>
</Project>
END
dotnet run --project "$scratch/app" -- "$root/examples/backbone.gml" "$scratch/tables.json"
test -s "$scratch/tables.json"
