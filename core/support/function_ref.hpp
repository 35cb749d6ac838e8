#pragma once

#include <type_traits>
#include <utility>

namespace lfrgen {

template <class Signature>
class FunctionRef;

/// A callable parameter that neither owns nor allocates. Do not keep one beyond the call.
template <class Result, class... Args>
class FunctionRef<Result(Args...)> {
 public:
  template <class F, class = std::enable_if_t<std::is_invocable_v<const F&, Args...>>>
  FunctionRef(const F& function)
      : object_(&function), call_([](const void* object, Args... args) -> Result {
          return (*static_cast<const F*>(object))(std::forward<Args>(args)...);
        }) {}

  Result operator()(Args... args) const { return call_(object_, std::forward<Args>(args)...); }

 private:
  const void* object_;
  Result (*call_)(const void*, Args...);
};

}  // namespace lfrgen
