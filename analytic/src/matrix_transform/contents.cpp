#include "matrix_transform/contents.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <string>
#include <unordered_map>
#include <utility>

#include "common/room.hpp"

namespace switchq::analytic::matrix {
namespace {

/// The sequences of volumes in one class's queue, as a tree. Queue 0 is the empty one.
class QueueTree {
 public:
  struct Queue {
    std::size_t length = 0;
    double volume = 0;
    std::size_t head = 0;
    char32_t after_departure = 0;
  };

  explicit QueueTree(const std::vector<Atom>& volumes) : volumes_(volumes), queues_(1) {}

  [[nodiscard]] const Queue& operator[](char32_t queue) const { return queues_[queue]; }

  /// The queue with one more customer, whose volume is `volumes[kind]`.
  char32_t extended(char32_t queue, std::size_t kind) {
    const std::size_t branch = queue * volumes_.size() + kind;
    if (const auto known = branches_.find(branch); known != branches_.end()) return known->second;
    Queue longer = queues_[queue];
    if (++longer.length == 1) {
      longer.head = kind;
    } else {
      longer.after_departure = extended(longer.after_departure, kind);
    }
    // A long sum of equal volumes would drift by more than the slack of a limit.
    longer.volume = volumes_.size() == 1 ? static_cast<double>(longer.length) * volumes_[0].value
                                         : longer.volume + volumes_[kind].value;
    queues_.push_back(longer);
    return branches_[branch] = static_cast<char32_t>(queues_.size() - 1);
  }

 private:
  const std::vector<Atom>& volumes_;
  std::vector<Queue> queues_;
  std::unordered_map<std::size_t, char32_t> branches_;
};

/// Finds the contents by admitting customers to the empty system. Departures lead to no others,
/// since whoever fits a system also fits it after a departure.
class ContentSearch {
 public:
  ContentSearch(const Scenario& scenario, const Admission& admission)
      : scenario_(scenario), admission_(admission) {
    for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
      trees_.emplace_back(admission.volumes(k));
      rooms_.push_back(class_room(scenario, k));
    }
    index_of(Key(trees_.size(), 0));
  }

  bool explore(std::size_t most) {
    while (contents_.size() < keys_.size() && keys_.size() <= most) {
      contents_.push_back(described(Key(keys_[contents_.size()])));
    }
    return keys_.size() <= most;
  }

  std::vector<Content> sorted() {
    std::vector<std::size_t> order(keys_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](std::size_t a, std::size_t b) { return precedes(a, b); });
    std::vector<std::size_t> rank(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;

    std::vector<Content> all;
    for (std::size_t i = 0; i < order.size(); ++i) {
      Content content = std::move(contents_[order[i]]);
      const std::size_t below = content.top + 1;
      content.starts_slice = i == 0 || content.top != all.back().top ||
                             keys_[order[i]].substr(below) != keys_[order[i - 1]].substr(below);
      for (ClassContent& of_class : content.classes) {
        of_class.after_departure = rank[of_class.after_departure];
        for (Entry<double>& admitted : of_class.admissions) admitted.to = rank[admitted.to];
      }
      all.push_back(std::move(content));
    }
    return all;
  }

 private:
  /// A queue for each class. A string, because that can be hashed.
  using Key = std::u32string;

  std::size_t index_of(const Key& key) {
    const auto [place, is_new] = indices_.try_emplace(key, keys_.size());
    if (is_new) keys_.push_back(key);
    return place->second;
  }

  std::size_t index_with(Key key, std::size_t k, char32_t queue) {
    key[k] = queue;
    return index_of(key);
  }

  Content described(const Key& key) {
    Holding holding;
    for (std::size_t k = 0; k < key.size(); ++k) {
      holding.counts.push_back(trees_[k][key[k]].length);
      holding.volumes.push_back(trees_[k][key[k]].volume);
    }
    const auto present = std::reduce(holding.counts.begin(), holding.counts.end());
    const bool is_full = static_cast<double>(present) >= places_in(scenario_.capacity);
    Content content{.held_volume = admission_.held_volume(holding),
                    .top = std::min(key.find_first_not_of(char32_t{0}), key.size())};
    for (std::size_t k = 0; k < key.size(); ++k) {
      const QueueTree::Queue queue = trees_[k][key[k]];
      ClassContent of_class{queue.length, queue.head, index_with(key, k, queue.after_departure)};
      const bool has_place = !is_full && static_cast<double>(queue.length) < rooms_[k];
      const std::vector<Atom>& volumes = admission_.volumes(k);
      for (std::size_t kind = 0; kind < volumes.size(); ++kind) {
        const auto [volume, share] = volumes[kind];
        const AdmissionChance chance =
            has_place ? admission_.chance(holding, k, volume) : AdmissionChance{0, 1, volume};
        of_class.chance.admitted += share * chance.admitted;
        of_class.chance.refused += share * chance.refused;
        of_class.chance.refused_volume += share * chance.refused_volume;
        if (chance.admitted == 0) continue;
        of_class.admissions.push_back(
            {index_with(key, k, trees_[k].extended(key[k], kind)), share * chance.admitted});
      }
      content.classes.push_back(std::move(of_class));
    }
    return content;
  }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    if (contents_[a].top != contents_[b].top) return contents_[a].top > contents_[b].top;
    for (std::size_t k = trees_.size(); k-- > 0;) {
      const char32_t first = keys_[a][k];
      const char32_t second = keys_[b][k];
      if (first == second) continue;
      return std::pair(trees_[k][first].length, first) <
             std::pair(trees_[k][second].length, second);
    }
    return false;
  }

  const Scenario& scenario_;
  const Admission& admission_;
  std::vector<QueueTree> trees_;
  std::vector<double> rooms_;
  std::vector<Key> keys_;
  std::unordered_map<Key, std::size_t> indices_;
  std::vector<Content> contents_;
};

/// Counting stops after so many steps, which take about a tenth of a second.
constexpr double most_counting_steps = 1e6;

/// It also stops here, far beyond any room that can be solved.
constexpr double most_counted = 1e9;

}  // namespace

std::optional<std::vector<Content>> list_contents(const Scenario& scenario,
                                                  const Admission& admission, std::size_t most) {
  ContentSearch search(scenario, admission);
  if (!search.explore(most)) return std::nullopt;
  return search.sorted();
}

ContentCount count_contents(const Scenario& scenario, const Admission& admission) {
  // The ways to hold a number of customers and a volume, one class after another.
  using Ways = std::map<std::pair<double, double>, double>;
  Ways ways = {{{0, 0}, 1}};
  ContentCount count{.contents = 1};
  double steps = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    Ways with_class = ways;
    const double most_present = class_room(scenario, k);
    for (const auto& [before, others] : ways) {
      const double space =
          std::min(volume_room(scenario, k), with_slack(scenario.volume_limit) - before.second);
      const double longest = std::min(most_present, places_in(scenario.capacity) - before.first);
      std::map<double, double> queues = {{0, others}};
      for (double length = 1; length <= longest && !queues.empty(); ++length) {
        std::map<double, double> longer;
        for (const auto& [volume, number] : queues) {
          for (const Atom& next : admission.volumes(k)) {
            if (++steps > most_counting_steps) return {count.contents, false};
            const double held = admission.holds_volume_of(k) ? volume + next.value : 0;
            if (held > space) break;
            longer[held] += number;
            // What no limit reads is left out of the key, so that fewer keys differ.
            with_class[{scenario.capacity ? before.first + length : 0,
                        scenario.volume_limit ? before.second + held : 0}] += number;
            count.contents += number;
            if (count.contents > most_counted) return {most_counted, false};
          }
        }
        queues = std::move(longer);
      }
    }
    ways = std::move(with_class);
  }
  return count;
}

}  // namespace switchq::analytic::matrix
