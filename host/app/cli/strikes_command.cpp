#include "host/app/cli/commands.hpp"
#include "host/app/cli/shared_options.hpp"
#include "host/output/formats/rules_report.hpp"
#include "host/rules/product_search.hpp"

namespace fxfix {
namespace {

class StrikesCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    arguments += {
        {"--product", "CODE", "A future such as 6E, or an option product such as EUU",
         Into(product_, AsSymbol), Times::kOnce},
        {"--settlement", "PRICE", "The future's settlement price on the day before listing",
         Into(settlement_, AsPrice), Times::kOnce},
        {"--low", "PRICE", "The lowest sale, bid, offer or settlement since", Into(low_, AsPrice)},
        {"--high", "PRICE", "The highest", Into(high_, AsPrice)},
    };
    rules_.Declare(arguments);
    format_.Declare(arguments);
    return {
        "strikes", "List the strikes around a settlement price, and those that a day's range adds",
        "Example:\n  fxfix strikes --product EUU --settlement 1.0862 --low 1.0790 --high 1.0935"};
  }

  Exit Run(Console& console) override {
    if (low_ && high_ && *high_ < *low_) throw UsageError("--high lies below --low");
    const Rulebook rules = rules_.Load();
    const Future& future = FutureNamed(rules, product_);
    if (!future.listing) {
      throw Error(
          "the rulebook has no strike intervals for {0}; add them as [listings.{0}] in a --rules "
          "file",
          future.root);
    }
    const auto strikes = ListStrikes(*future.listing, settlement_, low_, high_);
    format_.Print(console, {StrikesSection(strikes), ListingSection(future)},
                  [&](const Output& output) { WriteListing(future, strikes, output); });
    return Exit::kDone;
  }

 private:
  Symbol product_;
  Decimal settlement_;
  std::optional<Decimal> low_;
  std::optional<Decimal> high_;
  RulesOptions rules_;
  FormatOptions format_;
};

}  // namespace

std::unique_ptr<Command> MakeStrikesCommand() { return std::make_unique<StrikesCommand>(); }

}  // namespace fxfix
