import { useSearchParams } from 'react-router';

/** A filter that lives in the address, so that a link or the back button brings it back. */
export function useSearchParam<Value extends string>(
  name: string,
  fallback: NoInfer<Value>,
): [Value, (value: Value) => void] {
  const [params, setParams] = useSearchParams();
  function set(value: Value): void {
    const next = new URLSearchParams(location.search);
    if (value === fallback) next.delete(name);
    else next.set(name, value);
    setParams(next, { replace: true, preventScrollReset: true });
  }
  return [(params.get(name) as Value | null) ?? fallback, set];
}
