#include "io/input/open_layers.hpp"

#include <algorithm>

#include "assemble/choose_columns.hpp"
#include "io/input/layer_systems.hpp"

namespace prunus::io {
namespace {

/// A feature with no geometry is a line if it names an end.
bool is_line(const Features& features, const Feature& feature, const std::vector<bool>& names_end) {
  if (feature.kind != Feature::Kind::none) return feature.kind == Feature::Kind::line;
  const auto properties = features.properties(feature);
  return std::any_of(properties.begin(), properties.end(),
                     [&](const Property& p) { return names_end[p.key] && !p.text.empty(); });
}

/// The lines as the main layer and the points as the loads; either may be null.
FileLayers split_features(const std::shared_ptr<Features>& features, const InputOptions& options) {
  std::vector<bool> names_end;
  for (const std::string& key : features->keys) {
    names_end.push_back(find_column({key}, names_for(Role::to, options)) != no_column);
  }
  std::vector<std::size_t> lines;
  std::vector<std::size_t> points;
  for (std::size_t i = 0; i < features->list.size(); ++i) {
    (is_line(*features, features->list[i], names_end) ? lines : points).push_back(i);
  }
  FileLayers layers;
  if (!lines.empty()) layers.main = std::make_unique<FileLayer>(features, std::move(lines));
  if (!points.empty()) layers.loads = std::make_unique<FileLayer>(features, std::move(points));
  return layers;
}

std::unique_ptr<FileLayer> open_table(std::shared_ptr<const Source> source,
                                      const InputOptions& options) {
  Header header = find_header(*source, options.separator, expected_names(options));
  return std::make_unique<FileLayer>(Table(std::move(source), std::move(header)));
}

FileLayers open_main(std::shared_ptr<const Source> source, const InputOptions& options) {
  if (!looks_like_json(source->text())) return {open_table(std::move(source), options), nullptr};
  const auto features = std::make_shared<Features>(read_features(std::move(source)));
  const Heading heading{features->keys, features->source->name(), options};
  if (heading.offers(Role::parent) && is_node_table(heading))
    return {FileLayer::of_all(features), nullptr};
  FileLayers layers = split_features(features, options);
  if (!layers.main) {
    fail(
        "{}: there are no lines, and the points have no \"parent\"; give the lines as the file, "
        "and "
        "the points with --nodes",
        features->source->name());
  }
  return layers;
}

std::unique_ptr<FileLayer> open_loads(std::shared_ptr<const Source> source,
                                      const InputOptions& options) {
  if (!looks_like_json(source->text())) return open_table(std::move(source), options);
  const auto features = std::make_shared<Features>(read_features(std::move(source)));
  FileLayers layers = split_features(features, options);
  if (!layers.loads)
    fail("{}: --nodes needs points, but it has only lines", features->source->name());
  return std::move(layers.loads);
}

}  // namespace

FileLayers open_layers(std::shared_ptr<const Source> main, std::shared_ptr<const Source> nodes,
                       const InputOptions& options, Notes& notes) {
  FileLayers layers = open_main(std::move(main), options);
  if (nodes) {
    if (layers.loads && nodes->text() != layers.main->features->source->text()) {
      notes.warn("{}: its points are left out, since --nodes gives the nodes", layers.main->name());
    }
    layers.loads = open_loads(std::move(nodes), options);
  }
  unify_systems({layers.main.get(), layers.loads.get()}, options, notes);
  layers.main->decimal = options.decimal;
  if (layers.loads) layers.loads->decimal = options.decimal;
  return layers;
}

}  // namespace prunus::io
