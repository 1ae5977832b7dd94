#include "product_form/measure.hpp"

#include <algorithm>
#include <iterator>

namespace switchq::analytic::product_form {
namespace {

/// Bounds the memory of one convolution.
constexpr double term_limit = 4e6;

/// A series cut into runs of consecutive keys and one scale, within which plain doubles will do.
struct Runs {
  struct Run {
    Key key;
    int scale;
    Key first;
    Key length;
  };

  explicit Runs(const Series& series) {
    mantissas.reserve(series.size());
    for (const auto& [key, weight] : series) {
      if (runs.empty() || runs.back().key + runs.back().length != key ||
          runs.back().scale != weight.scale()) {
        runs.push_back({key, weight.scale(), static_cast<Key>(mantissas.size()), 0});
      }
      ++runs.back().length;
      mantissas.push_back(weight.mantissa());
    }
  }

  std::vector<Run> runs;
  std::vector<double> mantissas;
};

/// Fills all of `product`, and returns the number of multiplications.
Key convolve_plain(const double* a, Key a_length, const double* b, Key b_length,
                   std::vector<double>& product) {
  if (a_length > b_length) return convolve_plain(b, b_length, a, a_length, product);
  const auto length = static_cast<Key>(product.size());
  Key multiplications = 0;
  for (Key i = 0; i < std::min(a_length, length); ++i) {
    const Key count = std::min(b_length, length - i);
    const double factor = a[i];
    double* out = &product[i];
    for (Key j = 0; j < count; ++j) out[j] += factor * b[j];
    multiplications += count;
  }
  return multiplications;
}

Series convolve_dense(const Series& a, const Series& b, Key last, Budget& budget) {
  const Key first = a.front().key + b.front().key;
  budget.spend(5 * static_cast<double>(last - first));
  Series sum(last - first + 1);
  const Runs of_a(a);
  const Runs of_b(b);
  std::vector<double> product;
  for (const Runs::Run& x : of_a.runs) {
    for (const Runs::Run& y : of_b.runs) {
      const Key key = x.key + y.key;
      if (key > last) break;
      product.assign(std::min(x.length + y.length - 1, last - key + 1), 0);
      budget.spend(20 + 4 * static_cast<double>(product.size()));
      budget.spend(
          0.3 * static_cast<double>(convolve_plain(&of_a.mantissas[x.first], x.length,
                                                   &of_b.mantissas[y.first], y.length, product)));
      for (std::size_t i = 0; i < product.size(); ++i) {
        sum[key - first + i].weight += Wide(product[i], x.scale + y.scale);
      }
    }
  }
  for (Key key = first; key <= last; ++key) sum[key - first].key = key;
  std::erase_if(sum, [](const Term& term) { return term.weight.is_zero(); });
  return sum;
}

/// The terms come out in order for each term of `few`.
Series convolve_sparse(const Series& few, const Series& many, Key last, Budget& budget) {
  std::vector<Term> terms;
  terms.reserve(many.size());
  for (const Term& x : few) {
    for (const Term& y : many) {
      if (x.key + y.key > last) break;
      terms.push_back({x.key + y.key, x.weight * y.weight});
    }
    if (static_cast<double>(terms.size()) > term_limit) throw OutOfWork();
  }
  budget.spend((few.size() == 1 ? 4 : 60) * static_cast<double>(terms.size()));
  return few.size() == 1 ? terms : collected(std::move(terms));
}

Series convolve(const Series& a, const Series& b, Key ceiling, Budget& budget) {
  if (a.size() > b.size()) return convolve(b, a, ceiling, budget);
  if (a.empty() || a.front().key + b.front().key > ceiling) return {};
  budget.spend(100);
  const Key last = std::min(ceiling, a.back().key + b.back().key);
  const auto span = static_cast<double>(last - a.front().key - b.front().key);
  const double pairs = static_cast<double>(a.size()) * static_cast<double>(b.size());
  const bool is_dense = a.size() > 1 && span < std::min(8 * pairs, term_limit);
  return is_dense ? convolve_dense(a, b, last, budget) : convolve_sparse(a, b, last, budget);
}

bool has_every_key_of(const Series& sum, const Series& series) {
  return !sum.empty() && sum.back().key - sum.front().key + 1 == std::ssize(sum) &&
         sum.front().key <= series.front().key && series.back().key <= sum.back().key;
}

void add(Series& sum, const Series& series, Wide factor, Budget& budget) {
  if (series.empty() || factor.is_zero()) return;
  if (has_every_key_of(sum, series)) {
    budget.spend(10 + 3 * static_cast<double>(series.size()));
    for (const auto& [key, weight] : series) sum[key - sum.front().key].weight += weight * factor;
    return;
  }
  budget.spend(50 + 6 * static_cast<double>(sum.size() + series.size()));
  Series merged;
  merged.reserve(std::max(sum.size(), series.size()));
  auto old = sum.begin();
  for (const auto& [key, weight] : series) {
    while (old != sum.end() && old->key < key) merged.push_back(*old++);
    merged.push_back({key, weight * factor});
    if (old != sum.end() && old->key == key) merged.back().weight += old++->weight;
  }
  merged.insert(merged.end(), old, sum.end());
  sum = std::move(merged);
}

}  // namespace

Series collected(std::vector<Term> terms) {
  std::ranges::stable_sort(terms, {}, &Term::key);
  Series series;
  for (const Term& term : terms) {
    if (term.weight.is_zero()) continue;
    if (series.empty() || series.back().key != term.key) series.push_back({term.key});
    series.back().weight += term.weight;
  }
  return series;
}

void scale(Measure& measure, Wide factor) {
  if (factor.is_zero()) measure = {};
  for (Term& term : measure.sharp) term.weight *= factor;
  for (Term& term : measure.blurred) term.weight *= factor;
}

void add(Measure& sum, const Measure& measure, Wide factor, Budget& budget) {
  add(sum.sharp, measure.sharp, factor, budget);
  add(sum.blurred, measure.blurred, factor, budget);
}

Measure convolve(const Measure& a, const Measure& b, Key ceiling, Budget& budget) {
  Measure product{convolve(a.sharp, b.sharp, ceiling, budget),
                  convolve(a.blurred, b.blurred, ceiling, budget)};
  add(product.blurred, convolve(a.sharp, b.blurred, ceiling, budget), 1, budget);
  add(product.blurred, convolve(a.blurred, b.sharp, ceiling, budget), 1, budget);
  return product;
}

}  // namespace switchq::analytic::product_form
