// Look-ups do not allocate, and threads can share a table.
#include <cfenv>
#include <cstdlib>
#include <new>
#include <thread>

#include "table/identities.hpp"

namespace {
thread_local std::size_t allocations = 0;
}

// Out of line, or GCC takes the free() of a pointer from new for a mismatch.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    ++allocations;
    return std::malloc(size > 0 ? size : 1);
}
[[gnu::noinline]] void* operator new(std::size_t size) {
    if (void* block = operator new(size, std::nothrow)) {
        return block;
    }
    throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }
void operator delete(void* block, const std::nothrow_t& /*tag*/) noexcept {
    operator delete(block);
}

namespace fluidtab::test {
namespace {

using enum Property;

// Takes every path that it can without allocating itself, and sums the finite answers.
double sum_of_look_ups(const Table& table, const std::vector<Pair>& pairs,
                       const std::vector<State>& states) {
    constexpr std::size_t count = 150;
    std::array<double, count> first{};
    std::array<double, count> second{};
    std::array<std::array<double, count>, 3> out{};
    const std::array columns{Column{T, out[0].data()}, Column{cp, out[1].data()},
                             Column{{rho, p, h}, out[2].data()}};
    double sum = 0;
    const auto add = [&](double answer) { sum += std::isfinite(answer) ? std::abs(answer) : 0; };
    for (const Pair pair : pairs) {
        for (std::size_t n = 0; n < count; ++n) {
            const State& state = states[n % states.size()];
            first[n] = state[pair.first] * (n % 7 == 0 ? 30 : 1);
            second[n] = state[pair.second];
            const Options options{static_cast<Outside>(n % 3)};
            add(table.at({pair.first, first[n]}, {pair.second, second[n]}, options).c);
            add(table.get(Gamma, {pair.first, first[n]}, {pair.second, second[n]}, options));
            add(table.flow(Density{state.rho}, InternalEnergy{state.u}).dp_du);
        }
        for (std::size_t used = 1; used <= columns.size(); ++used) {
            table.eval(count, {pair.first, first.data()}, {pair.second, second.data()},
                       {columns.data(), used}, nullptr, {Outside::extrapolate});
            std::for_each(out[used - 1].begin(), out[used - 1].end(), add);
        }
    }
    return sum;
}

TEST_P(Identities, LookUpsDoNotAllocate) {
    const std::size_t at_start = allocations;
    const Table fresh = Table::from_bytes(table.bytes());
    const std::vector<Pair> pairs = fresh.pairs();
    const std::size_t when_open = allocations;
    const double sum = sum_of_look_ups(fresh, pairs, states);
    EXPECT_EQ(allocations, when_open);
    EXPECT_GT(when_open, at_start) << "allocations are not being counted";
    EXPECT_GT(sum, 0);
}

// "Inexact" is raised by nearly any arithmetic, and no program heeds it.
TEST_P(Identities, LookUpsLeaveTheFloatingPointFlagsAsTheyWere) {
    constexpr int heeded = FE_ALL_EXCEPT & ~FE_INEXACT;
    for_all(
        [&](Pair pair, const State& truth) {
            const std::array<Value, 2> inputs{input(truth, pair.first), input(truth, pair.second)};
            std::array<double, 9> out{};
            std::feclearexcept(FE_ALL_EXCEPT);
            table.at(inputs[0], inputs[1]);
            table.flow(Density{truth.rho}, InternalEnergy{truth.u});
            for (const Output output :
                 {Output(phase), Output(alpha), Output(Gamma), Output(Pr), Output(sigma),
                  Output(k_liquid), Output(h, T, p), Output(cp, p, Q), Output(mu, p, h),
                  Output(rho, p, h).derivative(h, p)}) {
                const Column column{output, out.data()};
                table.get(output, inputs[0], inputs[1]);
                table.eval(out.size(), {pair.first, &inputs[0].value, 0},
                           {pair.second, &inputs[1].value, 0}, {&column, 1});
                ASSERT_EQ(std::fetestexcept(heeded), 0) << name(output);
            }
        },
        16);

    const volatile double overflow = std::numeric_limits<double>::max() * (1 + states[0].T);
    table.at(Pressure{overflow}, Temperature{300});
    EXPECT_EQ(std::fetestexcept(heeded), FE_OVERFLOW) << "the caller's own flag is lost";
}

TEST_P(Identities, ThreadsGetTheSameAnswers) {
    const Table shared = Table::from_bytes(table.bytes());
    std::array<double, 3> sums{};
    {
        std::array<std::jthread, sums.size()> threads;
        for (std::size_t n = 0; n < sums.size(); ++n) {
            threads[n] = std::jthread(
                [&, n, copy = shared] { sums[n] = sum_of_look_ups(copy, copy.pairs(), states); });
        }
    }
    EXPECT_THAT(sums, testing::Each(sum_of_look_ups(table, table.pairs(), states)));
}

}  // namespace
}  // namespace fluidtab::test
