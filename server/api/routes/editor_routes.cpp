// The editor and the API reference: files that the build compiled in. They hold no data, so need no token.

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "api/replies.hpp"
#include "api/routes/embedded.hpp"
#include "curve/base/lazy.hpp"

namespace keyrail {
namespace {

constexpr std::string_view kHtml = "text/html; charset=utf-8";

/// The Content-Security-Policy. It forbids inline scripts, other origins, HTML built from strings, and
/// framing. A backdrop's decoders are WebAssembly in workers made from blobs, and its textures are blobs or
/// data URLs.
constexpr std::string_view kPolicy =
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; style-src 'self'; "
    "img-src 'self' blob: data:; font-src 'self'; connect-src 'self' blob: data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types default";

constexpr std::string_view kPageWithoutEditor = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark">
<title>Keyrail</title>
<h1>Keyrail is running, but was built without its editor</h1>
<p>The API works, and <a href="openapi.yaml">openapi.yaml</a> describes it.
<p>The editor and the API reference take Node 18 or later to build. In the source folder, run
<code>./dev run</code>, or else these commands, and restart the server:
<pre>clients/editor/build
cmake --build build</pre>
</html>
)";

constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kAssetTypes{{
    {".html", kHtml},
    {".js", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".svg", "image/svg+xml"},
    {".json", kJson},
    {".txt", "text/plain; charset=utf-8"},
    {".wasm", "application/wasm"},
    {".woff2", "font/woff2"},
}};

std::string_view asset_type(std::string_view name) {
  for (const auto& [ending, type] : kAssetTypes) {
    if (name.ends_with(ending)) return type;
  }
  return "application/octet-stream";
}

struct Asset {
  EmbeddedFile file;
  /// Made when the file is first asked for, since the largest are seldom needed.
  Lazy<std::string> tag;
};

const Asset* find_asset(std::string_view name) {
  static const std::vector<Asset> all_assets = [] {
    std::vector<Asset> assets(editor_files().size());
    for (std::size_t i = 0; i < assets.size(); ++i) assets[i].file = editor_files()[i];
    return assets;
  }();
  const auto found = std::ranges::find(all_assets, name, [](const Asset& asset) { return asset.file.name; });
  return found == all_assets.end() ? nullptr : &*found;
}

http::Reply asset_reply(const Call& call, const Asset& asset) {
  const EmbeddedFile& file = asset.file;
  const std::string& tag =
      asset.tag.get([&] { return std::make_unique<const std::string>(TagMixer().add(file.bytes).tag()); });
  http::Reply reply = tagged_reply(
      call, tag, [&] { return http::Reply{200, asset_type(file.name), {}, std::string(file.bytes)}; });
  reply.headers.emplace_back("Content-Security-Policy", kPolicy);
  reply.headers.emplace_back("X-Content-Type-Options", "nosniff");
  // Most names stay the same from one version to the next, so a browser must ask each time.
  reply.headers.emplace_back("Cache-Control", "no-cache");
  return reply;
}

http::Reply page_reply(const Call& call, std::string_view name) {
  static const Asset without_editor{{"index.html", kPageWithoutEditor}, {}};
  const Asset* page = find_asset(name);
  return asset_reply(call, page == nullptr ? without_editor : *page);
}

http::Reply get_editor(Call& call) { return page_reply(call, "index.html"); }

http::Reply get_reference(Call& call) { return page_reply(call, "reference.html"); }

http::Reply get_asset(Call& call) {
  const Asset* asset = find_asset("assets/" + call.id);
  if (asset == nullptr)
    throw Problem(404, "not_found", "The editor has no file " + in_quotes(call.id) + ". Reload the page.");
  return asset_reply(call, *asset);
}

}  // namespace

void add_editor_routes(Routes& routes) {
  routes.push_back({"GET", "/", {}, get_editor, kNetworkThread, Need::nothing});
  routes.push_back({"GET", "/reference", {}, get_reference, kNetworkThread, Need::nothing});
  routes.push_back({"GET", "/assets/{name}", {}, get_asset, kNetworkThread, Need::nothing});
}

}  // namespace keyrail
